name: gaussian
about: Normal
