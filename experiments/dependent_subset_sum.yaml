title: Subset sums of dependent numbers
caption: >-
  y is the sum of a random half of the products XᵢXⱼ. Proposition 2.14 promises that LLL finds the half from p⁴/8 bits
  on. It does so from far fewer, and cvp from about the counting limit for independent numbers.
claims: [proposition_2_14]
design: products
signal: binary
n: 1
p: [6, 8]
N: [4, 6, 8, 12, 16, 24, 32, 64, 192, 576]
solver: [subset_sum, cvp]
trials: 10
plot: {x: N}
full:
  p: [6, 8, 10]
  N: [4, 6, 8, 12, 16, 20, 24, 32, 48, 64, 192, 576, 1280]
  trials: 30
