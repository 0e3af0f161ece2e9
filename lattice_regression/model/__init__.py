"""The problem, a solver's attempt at it, and the one verifier that judges the attempt."""
