name: omp
about: Orthogonal matching pursuit, rounded
