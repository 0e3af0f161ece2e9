"""Convex, greedy, Bayesian and exhaustive methods to compare against."""
