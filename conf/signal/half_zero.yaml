name: half_zero
about: 0 or `positive`, evenly
