"""Past a limit the refusal is cheap, and within them any bytes give a result or an InputError."""

import contextlib
import io
import tracemalloc
import zipfile
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lattice_regression import InputError
from lattice_regression.tables import limits
from tests.tables.reading import npy, npz, read, rows_of, xlsx

FUZZ = settings(max_examples=400, deadline=None, derandomize=True, database=None)
PIECES = [*"0123456789,,,;;\t  \n\n\n\r..-+eE/\"'#%()$|a−\0", "NaN", "Total", "id", "True", "1e400", "sep=", "000"]
TABLE = [["a", "b", "y"], [1, 2.5, 3], [4, 5, 6]]


def zip_bomb() -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file, file.open("X.npy", "w") as member:
        for _ in range(limits.MAX_BYTES // 2**20 + 1):
            member.write(bytes(2**20))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: "1,1e999999999\n", "row 1, column 2: the exponent"),
        (lambda: "1," + "9" * 200_000, "more than 100000 digits"),
        (lambda: "1,9**9**9\n2,3\n", "row 1, column 2"),
        (lambda: "1," * 10**6, "10,000 columns"),
        (lambda: "1 " * 10**6, "10,000 columns"),
        (lambda: "1,2\n" * (10**6 + 2), "1,000,000 rows"),
        (lambda: ("1," * 5000 + "1\n") * 2001, "10,000,000 cells"),
        (lambda: ("1e99999," * 99 + "1\n") * 100, "digits to be held"),
        (lambda: npy(np.zeros((1, 2))).replace(b"(1, 2), }      ", b"(99999, 9999),}"), "cells"),
        (zip_bomb, "100 MB"),
    ],
)
def test_refusal_comes_before_the_work(make, message):
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read(data)
        assert tracemalloc.get_traced_memory()[1] < 100 * 2**20
    finally:
        tracemalloc.stop()


def read_or_refuse(*files, **choices):
    with contextlib.suppress(InputError):
        dataset = read(*files, **choices)
        assert {len(column) for column in dataset.X} == {len(dataset.y)} != {0}


texts = st.lists(st.sampled_from(PIECES), max_size=40).map("".join)
cells = st.sampled_from(["1", "0", "2", "-2.5", "1,234", "", "x", "id", "NA", "Total", "#", '"', "1e5"])
grids = st.builds(
    lambda rows, delimiter: "\n".join(map(delimiter.join, rows)),
    st.lists(st.lists(cells, max_size=4), max_size=5),
    st.sampled_from(",;\t "),
)


@FUZZ
@given(st.lists(texts | grids | st.binary(max_size=40), min_size=1, max_size=2), st.none() | st.booleans())
def test_any_text(files, header):
    read_or_refuse(*files, header=header)


@FUZZ
@given(
    st.sampled_from([npy(TABLE[1:]), npz(X=[[1, 2]], y=[3]), xlsx(only=TABLE)]), st.floats(0, 1), st.binary(max_size=3)
)
def test_any_damage(data, where, patch):
    at = int(where * len(data))
    read_or_refuse(data[:at] + patch + data[at + len(patch) :])


@FUZZ
@given(
    st.integers(2, 4).flatmap(
        lambda width: st.lists(st.lists(st.integers(-(10**9), 10**9), min_size=width, max_size=width), min_size=1)
    ),
    st.sampled_from(
        [(",", ".", ""), (";", ",", "."), (";", ",", " "), ("\t", ".", ","), (" ", ",", ""), ("|", ".", "'")]
    ),
)
def test_any_table_comes_back(cents, style):
    delimiter, mark, gap = style
    spelling = str.maketrans({".": mark, ",": gap})
    lines = [delimiter.join(f"{value / 100:,.2f}".translate(spelling) for value in row) for row in cents]
    assert rows_of(read("\n".join(lines))) == [[Fraction(value, 100) for value in row] for row in cents]
