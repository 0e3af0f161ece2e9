from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lattice_regression.deadline import NEVER, Deadline, OutOfTime
from lattice_regression.exact.arrays import integers
from lattice_regression.lattice import enumeration, pruning
from lattice_regression.lattice.enumeration import Box, close_vectors
from lattice_regression.lattice.gradual import Reduction
from lattice_regression.lattice.limbs import LimbMatrix
from lattice_regression.lattice.strong import Ball


def random_triangle(seed, d):
    random = np.random.default_rng(seed)
    lengths = random.uniform(0.8, 2.5, d)
    return (np.tril(random.uniform(-0.5, 0.5, (d, d)), -1) + np.eye(d)) * lengths, random.uniform(-1, 1, d)


def everywhere(d):
    return Box(np.zeros((d, 0)), np.zeros(0), np.zeros(0))


def brute_force(L, centre):
    points = np.array(list(product(range(-6, 7), repeat=len(L))), dtype=float)
    return points, ((points @ L - centre) ** 2).sum(axis=1)


@given(st.integers(0, 10**6), st.integers(1, 4))
def test_every_vector_in_the_ball_and_the_box_is_listed(seed, d):
    L, centre = random_triangle(seed, d)
    points, distances = brute_force(L, centre)
    wanted = points[(distances <= 4) & (abs(points @ L[:, 0]) <= 1.3)]
    box = Box(L[:, :1], np.array([-1.3]), np.array([1.3]))
    found, _, is_whole = close_vectors(L, centre, np.full(d, 4.0), box, 1000, 1e9, NEVER)
    assert is_whole
    assert sorted(map(tuple, found)) == sorted(map(tuple, wanted))


def test_pauses_and_a_full_buffer_do_not_lose_the_closest(monkeypatch):
    monkeypatch.setattr(enumeration, "_WORK_PER_CALL", 3)
    L, centre = random_triangle(1, 4)
    points, distances = brute_force(L, centre)
    found, _, is_whole = close_vectors(L, centre, np.full(4, 12.0), everywhere(4), 3, 1e9, NEVER)
    assert not is_whole
    assert set(map(tuple, points[np.argsort(distances)[:3]])) <= set(map(tuple, found))


def test_work_is_capped_and_the_deadline_holds():
    arguments = (
        np.eye(60),
        np.full(60, 0.5),
        np.full(60, 15.1),
        Box(np.eye(60)[:, :1], np.array([9.0]), np.array([9.0])),
        5,
    )
    _, work, is_whole = close_vectors(*arguments, 1000, NEVER)
    assert not is_whole
    assert work < 1100
    with pytest.raises(OutOfTime):
        close_vectors(*arguments, 1e18, Deadline.after(0.05))


def test_the_closest_vector_that_fpylll_gets_wrong():
    reduction = Reduction(LimbMatrix.of(integers([[0, 1, 0], [2**30, 0, 0]])), np.zeros(3))
    harvest = Ball(reduction, np.array([2.0**30 + 0.25, 0.25, 0]), 0.3).search(np.zeros(0), np.zeros(0), 100)
    assert harvest.is_complete
    assert harvest.vectors.tolist() == [[2**30, 0, 0]]


def test_the_estimates_of_pruning_match_a_real_enumeration():
    random, d = np.random.default_rng(0), 30
    profile = np.linspace(2.4, 0.9, d)
    L = (np.tril(random.uniform(-0.5, 0.5, (d, d)), -1) + np.eye(d)) * np.exp2(profile)
    bounds = pruning.affordable_bounds(profile, 31.0, 3000, 100)
    hits, works = 0, []
    for _ in range(200):
        error = random.standard_normal(d)
        found, work, _ = close_vectors(
            L, error * np.sqrt(30 / (error @ error)), bounds[::-1], everywhere(d), 999, 1e9, NEVER
        )
        hits += (found == 0).all(axis=1).any()
        works.append(work)
    assert hits / 200 == pytest.approx(pruning.success_probability(bounds, 30, 0), abs=0.1)
    assert 1 < np.mean(works) / pruning.expected_nodes(profile, bounds) < 4  # Each node has a rejected sibling.
