name: uniform
about: Uniform on (0, 1)
