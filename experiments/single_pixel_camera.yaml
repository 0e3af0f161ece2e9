title: A single-pixel camera
caption: >-
  Handwritten digits of 8 × 8 pixels with 17 grey levels, from a few random projections that are measured to 53 bits.
claims: [beats_lasso]
signal: digits
p: 64

parts:
  images:
    title: The first images of the run
    caption: >-
      The lattice solvers return every pixel from a handful of projections. LASSO has nothing like the digit on its
      whole path, as the oracle's pick from it shows.
    n: [8, 14]
    solver: [cvp, lbr, lasso, lasso_oracle]
    solver.reducer: fast
    trials: 14
    plot: {metric: images}
    full: {trials: 20}
  projections:
    title: Recovery against the number of projections
    caption: About half the pixels are zero, which is too few for the convex methods to save much on the 64 unknowns.
    n: [7, 8, 16, 24, 32, 40, 48, 56]
    solver: [cvp, lasso, box_lp]
    trials: 6
    plot: {metric: [rate, images], bounds: [limit]}
    full: {n: [7, 8, 12, 16, 24, 32, 36, 40, 44, 48, 52, 56, 64], trials: 40}
