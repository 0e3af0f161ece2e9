name: lasso
about: LASSO, refitted on its support and rounded to the prior
