title: LBR is optimal for a huge range
caption: >-
  The noise threshold as a multiple of log σ₀ = −p log(RQ)/n; lower is better. LBR's overhead is a number of bits that
  hardly grows with R, so its ratio falls to that of the capacity line, as Proposition 2.7 says. At a finite p both end
  at 1 − n/p, a little below 1.
claims: [proposition_2_7]
n: 1
p: 16
+log2_R: [4, 8, 16, 32, 64]
R: 2**log2_R
N: p*(log2_R+8)
solver: [lbr, cvp]
search: {axis: sigma, low: 2**-((p-1)*log2_R+6*p), high: 2**-((p-1)*log2_R-p)}
trials: 40
plot: {metric: sharpness, bounds: [limit, proposition_2_7]}
full:
  +log2_R: [4, 8, 16, 32, 64, 128, 256]
  trials: 100
