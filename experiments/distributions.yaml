title: The laws of X and W
caption: The paper's results hold for any bounded density of X and any law of W. Do the thresholds depend on them?
claims: [theorem_2_4_b, theorem_2_4_a]
n: 4
p: 12
R: 20
N: 80
solver: [lbr, cvp]

parts:
  design:
    title: The noise threshold for each law of X
    caption: >-
      The thresholds move by a bit or two at most. Uniform entries on (0, 1) have a third of the others' power, which
      lowers the limit. With four samples that is no sharp wall, and cvp can pass it by a fraction of a bit.
    design: [gaussian, laplace, student_t, correlated, uniform]
    search: {axis: sigma, low: 2**-32, high: 2**-4}
    trials: 32
    plot: {bounds: [limit]}
    full: {trials: 150}
  noise:
    title: The noise threshold for each law of W
    caption: At equal variance the law of the noise hardly matters, even if an adversary picks its signs.
    noise: [gaussian, laplace, uniform, adversarial]
    search: {axis: sigma, low: 2**-32, high: 2**-4}
    trials: 32
    plot: {bounds: [limit]}
    full: {trials: 150}
  theorem:
    title: Inside Theorem 2.4, for each law
    caption: At these sizes the theorem promises recovery whatever the laws are.
    n: 2
    p: 8
    R: 10
    N: 1600
    sigma: 2**-1600
    design: [gaussian, laplace, student_t, uniform]
    noise: [laplace, uniform]
    solver: lbr
    solver.truncation: 1500
    trials: 8
    full: {trials: 50}
