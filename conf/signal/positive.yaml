name: positive
about: Multiples of 1/Q in (0, R]
