plugins: [rounding.py]
solver: [ridge, lbr]
design: exponential
p: 8
n: range(2, 12, 2)
sigma: 2^-12
trials: 10
