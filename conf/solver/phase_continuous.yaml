name: phase_continuous
about: The paper's phase retrieval for real X
