"""Exact numbers: text, expressions, and data columns that know their own precision."""
