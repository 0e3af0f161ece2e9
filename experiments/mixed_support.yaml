title: Mixed supports
caption: >-
  Each entry of β* is √2, √3 or π with probability ½, and otherwise a multiple of ⅓ in [−10, 10]. There is one noiseless
  sample.
claims: [theorem_2_10, theorem_2_11, theorem_2_12]
signal: mixed
n: 1
Q: 3
R: 10
trials: 6
full: {trials: 40}

parts:
  integer:
    title: MIRR against the bits of an integer X
    caption: Theorem 2.10 promises recovery right of the dashed line. MIRR succeeds with a tenth of those bits.
    design: uniform_int
    p: 6
    N: [8, 14, 18, 24, 32, 48, 128, 320]
    y_bits: 3000
    solver: [mirr, cvp]
  precision:
    title: MIRR against the bits of y
    caption: MIRR's first relation has four coefficients of about N bits, so y has to be long. cvp needs far less.
    design: uniform_int
    p: 6
    N: 100
    y_bits: [0, 100, 200, 300, 330, 350, 370, 400, 500]
    solver: [mirr, cvp]
  continuous:
    title: MIRR-C and the relation alone, against the bits of a continuous X
    caption: >-
      Both hang on one long relation, so they switch on together, long before the level that Theorem 2.11 asks for.
    design: gaussian
    p: 6
    N: [16, 32, 40, 48, 80, 96, 112, 128, 384, 900]
    solver: [mirr_c, ira, cvp]
