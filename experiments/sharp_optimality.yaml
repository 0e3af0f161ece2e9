title: LBR is optimal for a huge range
claims: [proposition_2_7]
caption: >-
  The noise threshold as a multiple of log σ₀ = −p log(RQ)/n; lower is better. LBR's overhead is a number of bits that
  hardly grows with R, so its ratio falls towards 1, as Proposition 2.7 says. cvp is near the limit from the start.
n: 2
p: 8
+log2_R: [4, 8, 16, 32, 64]
R: 2**log2_R
N: 6*log2_R+80
solver: [lbr, cvp]
search: {axis: sigma, low: 2**-(4*log2_R+32), high: 2**-(3*log2_R-8)}
trials: 50
plot: {x: R, metric: sharpness, bounds: [limit, proposition_2_7]}
full:
  +log2_R: [4, 8, 16, 32, 64, 128, 256]
  trials: 150
