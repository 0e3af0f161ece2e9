name: mirr_c
about: "The paper's MIRR-C: real X, with rational and irrational entries mixed"
