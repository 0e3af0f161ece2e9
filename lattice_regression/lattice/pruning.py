"""Bounds for a pruned enumeration: what they cost, and how likely they are to keep the wanted vector.

Enumeration fixes the last coordinate first. Arrays here run in that order: entry k is about the last k + 1 rows.
"""

import math

import numpy as np

_BINS = 160
_SAMPLES = 1000
_LEAST_GROWTH = 0.45


def log_ball_volumes(dimensions: np.ndarray) -> np.ndarray:
    """log₂ of the volumes of unit balls."""
    return (dimensions / 2 * math.log(math.pi) - np.array([math.lgamma(k / 2 + 1) for k in dimensions])) / math.log(2)


def log_unpruned_nodes(profile: np.ndarray, squared_radius: float) -> np.ndarray:
    """log₂ of the nodes at each depth, by the Gaussian heuristic. `profile` is log₂ of the Gram-Schmidt lengths."""
    depths = np.arange(1, len(profile) + 1)
    return log_ball_volumes(depths) + depths / 2 * math.log2(squared_radius) - np.cumsum(profile[::-1])


def affordable_bounds(profile: np.ndarray, squared_radius: float, nodes: float, solutions: float) -> np.ndarray:
    """Squared radii that share about `nodes` evenly among the depths, and leave about `solutions` at the last."""
    depths = np.arange(1, len(profile) + 1)
    at_unit_radius = log_unpruned_nodes(profile, 1.0)

    def bounds_at(log_width: float) -> np.ndarray:
        widths = np.full(len(profile), log_width)
        widths[-1] = math.log2(solutions)
        bounds = np.exp2(np.minimum(2 * (widths - at_unit_radius) / depths, math.log2(squared_radius)))
        # A node close to a later bound has next to no chance, as the distance only grows.
        slope = _LEAST_GROWTH * bounds[-1] / len(profile) * depths
        sloped = np.minimum.accumulate((bounds - slope)[::-1])[::-1] + slope
        return np.maximum(sloped, bounds.min() * depths / len(profile))

    low, high = math.log2(nodes / len(profile)), math.log2(nodes) + len(profile) / 3
    for _ in range(6):
        middle = (low + high) / 2
        low, high = (middle, high) if expected_nodes(profile, bounds_at(middle)) < nodes else (low, middle)
    return bounds_at(low)


def expected_nodes(profile: np.ndarray, bounds: np.ndarray) -> float:
    """Carries the histogram of the nodes' squared distances from each depth to the next."""
    width = bounds[-1] / _BINS
    edges = np.sqrt(np.maximum(np.arange(_BINS + 1) - 0.5, 0) * width)
    step, histogram, total = 2 * np.diff(edges), np.eye(1, _BINS)[0], 0.0
    for length, bound in zip(np.exp2(profile[::-1]), bounds, strict=True):
        histogram = np.convolve(histogram, step / length)[:_BINS] * np.clip(
            bound / width + 0.5 - np.arange(_BINS), 0, 1
        )
        total += histogram.sum()
    return total


def success_probability(bounds: np.ndarray, mean: float, deviation: float) -> float:
    """For a vector in a random direction whose squared length is normal, by sampling with a fixed seed."""
    random = np.random.default_rng(0)
    partial = np.cumsum(random.standard_normal((_SAMPLES, len(bounds))) ** 2, axis=1)
    lengths = np.maximum(mean + deviation * random.standard_normal(_SAMPLES), 0)
    return float((partial * (lengths / partial[:, -1])[:, None] <= bounds).all(axis=1).mean())
