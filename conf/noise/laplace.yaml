name: laplace
about: Laplace
