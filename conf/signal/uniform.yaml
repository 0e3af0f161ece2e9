name: uniform
about: Multiples of 1/Q in [−R, R]
