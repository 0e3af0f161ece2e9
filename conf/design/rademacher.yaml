name: rademacher
about: ±1
