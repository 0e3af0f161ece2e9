name: lbr
about: "The paper's LBR: real X, truncated, and rational β"
