title: The convex baselines against their theory
caption: A baseline is fair only if it does as well as theory says it can. These two have exact predictions.
claims: [donoho_tanner, box_lp]

parts:
  basis_pursuit:
    title: Basis pursuit on the Donoho-Tanner curve
    caption: The most non-zero entries that n samples can recover. The stated range is wide, so that it is of no help.
    signal: sparse
    told.R: 10**6
    p: 120
    +delta: [0.4, 0.6, 0.8]
    n: delta*p
    solver: basis_pursuit
    search: {axis: k, low: 1, high: n}
    trials: 60
    plot: {x: n, bounds: [donoho_tanner]}
    full: {p: 400, +delta: [0.25, 0.5, 0.75], trials: 100}
  box:
    title: The box LP on its binomial formula
    caption: For a binary β* the LP needs about p/2 samples, with a known law around that. cvp needs one.
    signal: binary
    p: 30
    n: [1, 6, 9, 12, 15, 18, 21, 24]
    solver: [box_lp, cvp]
    trials: 30
    plot: {bounds: []}
    full: {n: [1, 6, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 24], trials: 200}
