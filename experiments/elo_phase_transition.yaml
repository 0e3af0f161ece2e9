title: The phase transition of ELO
caption: >-
  An integer β* from noiseless integer measurements. Each method switches sharply from failure to success as X gains
  bits. The question is where: ELO does far better than its theorem, and cvp comes close to the counting limit.
claims: [theorem_2_1]
design: uniform_int
signal: positive
R: 100
sigma: 0
solver: [elo, cvp]

parts:
  alpha:
    title: Recovery and run time against α = p²/2nN
    caption: >-
      A larger α means fewer bits. Theorem 2.1 asks for an α far below 1, ELO lasts until about 1.5, and cvp until the
      data no longer determine β*. The limit is a little loose for n > 1, as all rows share their mean. The setting is
      modelled on the paper's conference version.
    p: 30
    n: [1, 10]
    +alpha: [1, 1.3, 1.6, 1.9, 2.25, 2.5, 3.25, 4.25]
    N: ceil(p**2/(2*alpha*n))
    trials: 5
    plot: {x: alpha, metric: [rate, seconds]}
    full:
      n: [1, 10, 30]
      +alpha: [0.25, 0.5, 0.75, 1, 1.3, 1.6, 1.9, 2.25, 2.5, 2.75, 3.25, 4.25]
      trials: 20
  map:
    title: Samples trade against bits
    caption: Recovery depends on about the product nN. The dark region of cvp reaches the counting limit; ELO's stops short.
    p: 16
    n: [1, 2, 3, 4, 6, 8]
    N: [8, 12, 16, 24, 32, 48, 64, 96, 128, 192]
    trials: 4
    plot: {x: n, y: N}
    full: {trials: 20}
  threshold:
    title: Bits needed from one sample
    caption: ELO's need grows faster than p, while cvp stays with the counting limit, which is linear in p.
    n: 1
    p: [10, 20, 30]
    search: {axis: N, low: 5*p, high: 14*p}
    trials: 40
    plot: {bounds: [limit]}
    full: {p: [10, 20, 30, 40], trials: 100}
  theorem:
    title: Out to Theorem 2.1
    caption: Right of the dashed line the theorem promises recovery. ELO starts to succeed at a sixth of those bits.
    n: 1
    p: 10
    N: [32, 48, 64, 80, 96, 128, 192, 384, 768]
    trials: 10
    full: {trials: 100}
