name: lasso_oracle
about: LASSO with the best penalty on its path, chosen by looking at β*
