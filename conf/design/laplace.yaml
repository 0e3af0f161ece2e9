name: laplace
about: Laplace, with variance 1
