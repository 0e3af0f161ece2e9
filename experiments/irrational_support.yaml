title: Irrational supports
caption: >-
  Each entry of β* is √2, √3 or π, and there is one noiseless sample. The paper assumes exact real numbers, so how many
  bits its algorithms need is a measurement of our own.
claims: [theorem_2_8, theorem_2_9]
signal: irrational
n: 1
trials: 8
full: {trials: 60}

parts:
  integer:
    title: JIRSS against the bits of an integer X
    caption: >-
      Theorem 2.8 promises recovery right of the dashed line. JIRSS solves a subset sum for each value of the
      support apart, and cvp all of them at once, which takes fewer bits.
    design: uniform_int
    p: 20
    N: [12, 16, 20, 24, 28, 32, 64, 128, 320]
    y_bits: 1500
    solver: [jirss, cvp]
  precision:
    title: JIRSS against the bits of y
    caption: JIRSS first finds a relation with coefficients of N bits, which takes nearly 3N bits of y. cvp needs none.
    design: uniform_int
    p: 20
    N: 100
    y_bits: [0, 100, 200, 250, 265, 280, 300, 400]
    solver: [jirss, cvp]
  continuous:
    title: IHDR against the bits of a continuous X
    caption: >-
      Theorem 2.9 assumes exact reals. IHDR needs about two bits for each of the 3p + 1 terms of its relation, and cvp
      little more than the entropy of β*.
    design: gaussian
    p: 10
    N: [8, 12, 16, 20, 24, 32, 56, 64, 72, 96, 256, 800]
    solver: [ihdr, cvp]
