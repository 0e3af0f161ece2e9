name: elo
about: "The paper's ELO: integer X and integer β"
