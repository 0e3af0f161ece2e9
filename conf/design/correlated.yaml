name: correlated
about: Gaussian, with correlation rho^|j−k| between columns j and k
