name: exhaustive
about: Every vector of the prior, for small p
