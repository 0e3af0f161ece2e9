"""Draws X, β* and W from a seed."""
