name: ihdr
about: "The paper's IHDR: real X and a known irrational support"
