title: Phase retrieval from one magnitude
caption: A complex β* on a known support of three values, from the single number y = |⟨X, β*⟩|.
claims: [theorem_2_13, theorem_2_15]
signal: complex
n: 1
trials: 6
full: {trials: 50}

parts:
  integer:
    title: Against the bits of an integer X
    caption: >-
      The paper's algorithm solves subset sums over the p(p − 1)/2 products of X, and Theorem 2.13 asks for p⁴/8 bits.
      cvp takes a square root first, which leaves p unknowns.
    design: uniform_int
    p: 6
    N: [2, 4, 6, 8, 10, 12, 16, 32, 80, 192]
    y_bits: 3000
    solver: [phase_discrete, cvp]
  precision:
    title: Against the bits of y
    caption: The first step is a relation among seven numbers with coefficients of 2N bits, so y has to be long.
    design: uniform_int
    p: 6
    N: 40
    y_bits: [100, 200, 300, 450, 500, 550, 600, 800]
    solver: [phase_discrete, cvp]
  continuous:
    title: Against the bits of a continuous X
    caption: Theorem 2.15 assumes exact reals. In practice its relation takes about two bits for each term.
    design: gaussian
    p: 3
    N: [4, 10, 16, 32, 48, 56, 64, 96, 256, 700]
    solver: [phase_continuous, cvp]
