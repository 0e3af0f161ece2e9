name: subset_sum
about: The paper's subset sum with dependent weights
