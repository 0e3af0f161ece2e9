name: phase_discrete
about: The paper's phase retrieval for integer X
