name: mirr
about: "The paper's MIRR: integer X, with rational and irrational entries mixed"
