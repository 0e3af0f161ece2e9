"""Lattice reduction and integer relations. Nothing here knows of regression."""
