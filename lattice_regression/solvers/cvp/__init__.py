"""Recovery as a closest-vector problem, close to the information limit."""
