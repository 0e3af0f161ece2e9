title: LBR's truncation level
caption: >-
  LBR keeps N bits of the data. Too few do not determine β*, and with noise too many let the noise into the lattice.
  cvp takes no such level, so it is a flat line.
claims: [theorem_2_4_a, theorem_2_4_b, proposition_2_5]
solver: [lbr, cvp]

parts:
  window:
    title: More bits can hurt
    caption: >-
      The noise is uniform on ±w. Without noise every high level works; with it only a window does, which closes as w
      grows. The setting is modelled on the paper's conference version.
    n: 10
    p: 30
    R: 100
    N: 100
    design: uniform
    signal: half_zero
    noise: uniform
    +w: [0, 2**-45, exp(-20)]
    sigma: w/sqrt(3)
    solver.truncation: [20, 30, 35, 40, 45, 55, 65]
    trials: 4
    plot: {x: solver.truncation, bounds: [limit]}
    full:
      +w: [0, 2**-45, exp(-20), exp(-16), exp(-12), exp(-4)]
      solver.truncation: range(15,75,5)
      trials: 20
  theorem:
    title: Out to Theorem 2.4
    caption: >-
      At σ = 2⁻⁴⁰⁰⁰ the theorem promises recovery between the two dashed lines. The upper one is nearly exact: LBR fails
      soon after N passes log 1/σ.
    n: 2
    p: 8
    R: 10
    N: 8192
    sigma: 2**-4000
    noise: [adversarial, gaussian]
    solver.truncation: [8, 16, 32, 64, 256, 1024, 2048, 4000, 8192]
    trials: 8
    plot: {x: solver.truncation}
    full: {trials: 60}
