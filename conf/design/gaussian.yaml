name: gaussian
about: Standard normal
