name: digits
about: An 8×8 image of a handwritten digit; p is 64
