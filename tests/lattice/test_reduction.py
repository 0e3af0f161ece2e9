import random
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpz_mat
from hypothesis import given, settings
from hypothesis import strategies as st

from lattice_regression.deadline import Deadline, OutOfTime
from lattice_regression.lattice import blocks, gradual, threads
from lattice_regression.lattice.lll import lll, start_reduction
from lattice_regression.lattice.strong import improve
from tests.problems import knapsack


def assert_same_lattice(first, second):
    assert fmpz_mat(first).hnf() == fmpz_mat(second).hnf()


def assert_reduced(rows, delta=Fraction(98, 100), eta=Fraction(52, 100)):
    """By Gram-Schmidt in rational arithmetic."""
    done = []
    for row in filter(any, rows):
        vector, mu = list(map(Fraction, row)), 0
        for other, squared in done:
            mu = sum(a * b for a, b in zip(row, other, strict=True)) / squared
            assert abs(mu) <= eta
            vector = [a - mu * b for a, b in zip(vector, other, strict=True)]
        squared = sum(a * a for a in vector)
        assert not done or squared >= (delta - mu**2) * done[-1][1]
        done.append((vector, squared))


def holds(basis, vector):
    return vector in basis or [-entry for entry in vector] in basis


@st.composite
def hostile_bases(draw):
    """[I | large columns], some of them zero, equal or dependent, and of very different sizes."""
    p, numbers = draw(st.integers(1, 9)), random.Random(draw(st.integers(0, 2**32)))
    columns = []
    for kind in draw(st.lists(st.sampled_from(["random", "ragged", "zero", "equal", "sum"]), min_size=1, max_size=12)):
        bits = draw(st.sampled_from([1, 8, 60, 200, 1500]))
        if kind == "zero":
            columns.append([0] * p)
        elif kind in ("equal", "sum") and columns:
            columns.append([a + (kind == "sum") * b for a, b in zip(columns[-1], columns[0], strict=True)])
        else:
            sizes = [numbers.randint(1, bits) if kind == "ragged" else bits for _ in range(p)]
            columns.append([numbers.randint(-(2**size), 2**size) for size in sizes])
    weight = draw(st.sampled_from([1, 1, 2**70]))
    return [[*(weight * (i == j) for j in range(p)), *(column[i] for column in columns)] for i in range(p)]


@settings(max_examples=120)
@given(hostile_bases())
def test_the_output_spans_the_same_lattice_and_is_reduced(rows):
    reduced = lll(rows, reducer="fast")
    assert_same_lattice(rows, reduced)
    assert_reduced(reduced)


@pytest.mark.parametrize("rows", [[[5]], [[0, 0], [0, 0]], [[2, 4, 6], [3, 6, 9]], [[6], [10], [15]], [[1, 2], [0, 0]]])
def test_dependent_rows_reduce_as_in_fpylll(rows):
    reduced = lll(rows, reducer="fast")
    assert_same_lattice(rows, reduced)
    assert sum(map(any, reduced)) == sum(map(any, lll(rows)))


@pytest.mark.parametrize(
    ("p", "bits", "high"), [(1, 50, 100), (30, 450, 100), (30, 4500, 100), (6, 7000, 2**1000), (90, 2200, 100)]
)
def test_the_hidden_vector_is_found_without_help_from_fpylll(p, bits, high):
    rows, hidden = knapsack(p, bits, high=high)
    reduction = start_reduction(rows)
    for _ in [*reduction.feed(np.zeros(p + 1)), *reduction.settle()]:
        pass
    assert holds(reduction.basis.integers().tolist(), hidden)
    assert reduction.fallbacks == 0


def test_blocks_give_the_same_basis_on_one_thread_and_on_two(monkeypatch):
    rows, hidden = knapsack(130, 1700)
    alone = lll(rows, reducer="fast")
    monkeypatch.setattr(threads, "thread_count", lambda: 2)
    monkeypatch.setattr(blocks, "_THREADED_DIMENSION", 0)
    assert lll(rows, reducer="fast") == alone
    assert holds(alone, hidden)
    assert abs(fmpz_mat(alone).det()) == abs(rows[-1][-1])


@pytest.mark.parametrize("garbage", ["noise", "nan", "zero"])
@pytest.mark.parametrize("whole_dimension", [112, 4])
def test_broken_floats_cost_time_but_not_the_lattice(monkeypatch, garbage, whole_dimension):
    noise = np.random.default_rng(0)

    def broken(rows):
        size = len(rows)
        return np.tril(
            {"noise": noise.standard_normal((size, size)), "nan": np.nan, "zero": 0.0}[garbage] + np.zeros((size, size))
        )

    monkeypatch.setattr(gradual, "triangle", broken)
    monkeypatch.setattr(blocks, "WHOLE_DIMENSION", whole_dimension)
    rows, hidden = knapsack(12, 300)
    reduced = lll(rows, reducer="fast")
    assert_same_lattice(rows, reduced)
    assert_reduced(reduced)
    assert holds(reduced, hidden)


def test_a_caller_who_stops_early_pays_for_the_bits_needed_only():
    def passes(bits):
        rows, hidden = knapsack(30, bits)
        reduction = start_reduction(rows)
        next(_ for _ in reduction.feed(np.zeros(31)) if holds(reduction.basis.integers().tolist(), hidden))
        return reduction.passes

    assert passes(4500) <= passes(450) + 3


def test_the_engine_stops_at_the_deadline():
    with pytest.raises(OutOfTime):
        lll(knapsack(100, 20_000)[0], reducer="fast", deadline=Deadline.after(0.05))


@pytest.mark.parametrize(("p", "bits"), [(40, 300), (5, 400), (30, 3000)])
def test_bkz_keeps_the_lattice_even_when_its_lengths_are_far_apart(p, bits):
    rows, _ = knapsack(p, bits, high=2**7)
    reduction = start_reduction(rows)
    list(reduction.feed(np.zeros(p + 1)))
    before = reduction.profile()
    improve(reduction, 30, 2, 2.0**200)
    assert_same_lattice(rows, reduction.basis.integers().tolist())
    assert reduction.profile()[0] <= before[0] + 1e-9
    assert p != 40 or np.ptp(reduction.profile()) < np.ptp(before)
