title: Subset sums against their density
caption: >-
  A binary β* from one integer sum. With a perfect search, the lattice of Lagarias and Odlyzko works up to a density of
  0.6463 and the centred one of Coster et al. up to 0.9408. cvp passes both, and stops where other subsets start to have
  the same sum. The paper's subset-sum step is LLL on the first of these lattices, so it falls behind as p grows. ELO
  also pays for its shift of β*.
claims: [coster]
design: uniform_int
signal: binary
n: 1
p: [20, 36]
+density: [0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9, 1, 1.1, 1.25, 1.4]
N: round(p/density)
solver: [elo, subset_sum, cvp]
trials: 10
plot: {x: density, bounds: [limit, lagarias_odlyzko, coster]}
full: {p: [20, 36, 48], trials: 40}
