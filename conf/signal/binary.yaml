name: binary
about: 0 or 1
