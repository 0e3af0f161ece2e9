"""Figures, claims and the HTML report, drawn from a store alone."""
