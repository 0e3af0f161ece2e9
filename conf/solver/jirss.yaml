name: jirss
about: "The paper's JIRSS: integer X and a known irrational support"
