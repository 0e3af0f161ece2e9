import datetime
from fractions import Fraction as F

import numpy as np
import pytest

from lattice_regression import InputError
from tests.tables.reading import names_of, npy, npz, read, rows_of, xlsx

SHEET = [["Prices"], [], ["day", "a", "b", "y"], [datetime.date(2024, 1, 2), 0.1, "9" * 40, -3]]
ARRAY = np.array([[2**62 + 1, 2, 3], [4, 5, 6]])


def test_a_worksheet_is_read_as_typed():
    dataset = read(xlsx(only=SHEET))
    assert (rows_of(dataset), names_of(dataset)) == ([[F(1, 10), 10**40 - 1, -3]], ["a", "b", "y"])


def test_choosing_a_sheet():
    book = xlsx(cover=[["Read me"], ["version", 2], ["by us"]], first=SHEET, second=[[7, 8]])
    assert "read sheet 'first' and not 'cover', 'second'" in read(book).notes[0]
    assert rows_of(read(book, sheet="second")) == rows_of(read(book, sheet="3")) == [[7, 8]]
    with pytest.raises(InputError, match="Did you mean 'second'"):
        read(book, sheet="secnd")


def test_a_formula_without_a_value_is_named():
    with pytest.raises(InputError, match=r"row 2, column 3 .*formula"):
        read(xlsx(only=[["a", "b", "y"], [1, 2, "=A2+B2"]]))


@pytest.mark.parametrize(
    "files",
    [
        [npy(ARRAY)],
        [npy(np.asfortranarray(ARRAY).astype(">i8"))],
        [npy(ARRAY.astype(str))],
        [npy(np.rec.fromarrays(ARRAY.T, names="a,b,y"))],
        [npy(ARRAY[:, :2]), npy(ARRAY[:, 2])],
        [npy(ARRAY[:, :2]), "3\n6\n"],
        [npz(table=ARRAY)],
        [npz(y=ARRAY[:, 2], X=ARRAY[:, :2], beta=[1, 2])],
        [npz(ARRAY[:, :2], ARRAY[:, 2:])],
    ],
    ids=range(9),
)
def test_arrays(files):
    assert rows_of(read(*files)) == ARRAY.tolist()


def test_a_flat_array_is_one_measurement():
    assert rows_of(read(npz(X=[1, 2, 3], y=7))) == [[1, 2, 3, 7]]


def test_float32_counts_as_24_bits():
    array = np.random.default_rng(0).standard_normal((9, 3)).astype(np.float32)
    assert read(npy(array)).y.assumption == "24-bit floating point"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (npy(ARRAY.astype(object)), "pickled"),
        (npy(ARRAY * 1j), "complex128"),
        (npy(np.zeros((2, 2, 2))), "two dimensions"),
        (npy(np.zeros((0, 2))), "no data"),
        (npy([[1, 2], [3, np.nan]]), "row 2, column 2: nan"),
        (npy(ARRAY)[:-5], "damaged"),
        (npz(u=ARRAY, v=ARRAY), "--sheet"),
        (xlsx(only=SHEET)[:-50], "damaged"),
    ],
    ids=range(8),
)
def test_refusals(data, message):
    with pytest.raises(InputError, match=message):
        read(data)
