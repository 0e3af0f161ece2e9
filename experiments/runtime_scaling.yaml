title: Run time
caption: >-
  The paper proves polynomial time. Both axes are logarithmic, so a polynomial is a straight line, and the legend gives
  its fitted exponent with a 95% interval. The dashed lines run the same ELO on the fast reducer.
claims: [polynomial_time]
design: uniform_int
signal: positive
R: 100
n: 1
solver: [elo, cvp]
solver.reducer: [fpylll, fast]
trials: 3
full: {trials: 7}

parts:
  features:
    title: Against p
    caption: N grows like p², as Theorem 2.1 has it, so that ELO recovers β* at every size.
    p: [10, 14, 20, 28, 40]
    N: ceil(p**2/4+10*p)
    plot: {x: p, metric: seconds}
    full: {p: [10, 14, 20, 28, 40, 56, 80]}
  bits:
    title: Against N
    caption: cvp stops as soon as it sees the answer, so bits beyond those needed cost it little.
    p: 20
    N: [250, 500, 1000, 2000, 4000]
    plot: {x: N, metric: seconds}
    full: {N: [250, 500, 1000, 2000, 4000, 8000, 16000]}
