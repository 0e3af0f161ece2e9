name: adversarial
about: ±σ, with the signs of X's first column
