title: Against LASSO and other sparse methods
caption: >-
  Every solver meets the same instances, with the same 53 bits and the same knowledge of range and grid. Lattices use
  the precision of the data and LASSO the sparsity of β*, so each has a region of its own.
claims: [beats_lasso]
signal: sparse
R: 100
solver.reducer: fast

parts:
  sparsity:
    title: Samples needed against sparsity
    caption: >-
      Without noise the lattice solvers need a few samples whatever k is. The sparse methods need more with every
      non-zero entry, and about p for a dense β*. As n is whole, a sharp threshold shows halfway between two values.
    p: 20
    k: [1, 4, 10, 20]
    solver: [cvp, lbr, lasso, basis_pursuit]
    search: {axis: n, low: 1, high: p+4}
    trials: 30
    plot: {bounds: [limit]}
    full:
      p: 30
      k: [1, 2, 4, 8, 12, 20, 30]
      solver: [cvp, lbr, lasso, lasso_oracle, basis_pursuit, omp, amp]
      trials: 60
  winner:
    title: Which solver wins
    caption: >-
      A cell has the colour of each solver that does about as well as the best there. The lattices own small noise and
      few samples. Under large noise LASSO wins, because it knows that most entries are zero.
    p: 20
    k: 3
    n: [4, 6, 8, 12, 16]
    +s: [0, 4, 8, 16, 24, 40]
    sigma: 2**-s
    solver: [cvp, lbr, lasso]
    trials: 4
    plot: {x: n, y: sigma, metric: winner, bounds: [limit]}
    full:
      n: [3, 4, 5, 6, 8, 12, 16, 20, 24]
      +s: [0, 2, 4, 6, 8, 12, 16, 24, 32, 40]
      trials: 20
  few_bits:
    title: A design with few bits
    caption: >-
      With entries ±1 a sample holds only a few bits, so there is no precision for a lattice to use, and the sparse
      methods need fewer samples.
    design: rademacher
    p: 24
    k: 3
    n: [4, 8, 12, 16, 20, 24]
    solver: [cvp, elo, lasso, basis_pursuit]
    solver.reducer: fpylll
    trials: 6
    plot: {bounds: [limit]}
    full: {n: "range(4,26,2)", trials: 30}
