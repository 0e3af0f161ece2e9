name: mixed
about: Multiples of 1/Q, mixed with values of a known irrational support
