title: Noise tolerance against the information limit
caption: >-
  How much Gaussian noise can n samples bear? No method is likely to succeed beyond the capacity line or, from about
  n = p on, beyond the line where neighbouring vectors get confused.
claims: [proposition_2_6]
R: 50
N: 128
solver: [lbr, cvp, lasso]
solver.reducer: fast  # With noise it serves LBR about as well as fpylll.
time_limit: 10

parts:
  headline:
    title: The most noise that still allows exact recovery
    caption: >-
      Higher is better. cvp follows the information limit, and LBR stays some bits below it. β* is dense, so LASSO
      recovers nothing until there are as many samples as features.
    p: 20
    n: [3, 5, 8, 12, 20, 24]
    search: {axis: sigma, low: "2**-(72-56*floor(min(n/p,1)))", high: 2}
    trials: 36
    plot: {bounds: [limit, neighbours]}
    full:
      p: 30
      n: [5, 6, 8, 10, 14, 20, 26, 30, 34, 40]
      trials: 70
  map:
    title: Recovery over samples and noise
    caption: The dark region is where β* comes back exactly. That of cvp fills the space under the capacity line.
    p: 12
    n: [2, 3, 4, 6, 8, 12, 16]
    +s: range(0,48,6)
    sigma: 2**-s
    trials: 4
    plot: {x: n, y: sigma}
    full: {+s: "range(0,48,3)", trials: 20}
  bounds:
    title: Between the paper's two bounds
    caption: >-
      Proposition 2.5 guarantees recovery left of its line, and Proposition 2.6 rules it out right of its own. They are
      163 bits apart, and both measured thresholds lie near the capacity line between them.
    n: 10
    p: 30
    N: 200
    +s: [-12, 10, 12, 14, 20, 24, 40, 160]
    sigma: 2**-s
    trials: 5
    plot: {x: sigma, bounds: [limit, proposition_2_5, proposition_2_6]}
    full: {+s: [-12, 0, 8, 10, 12, 13, 14, 16, 20, 22, 24, 30, 40, 80, 120, 160], trials: 20}
