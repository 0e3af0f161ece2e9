name: irrational
about: Values of a known irrational support
