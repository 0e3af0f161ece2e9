name: sparse
about: k non-zero multiples of 1/Q in [−R, R]
