"""Reads bytes as `latreg solve` reads a file."""

import io
from fractions import Fraction

import numpy as np
import openpyxl

from lattice_regression.tables.dataset import Dataset, make_dataset
from lattice_regression.tables.files import parse_tables
from lattice_regression.tables.table import Dialect


def read(*files: str | bytes, sheet=None, delimiter=None, header=None, **choices) -> Dataset:
    dialect = Dialect(sheet, delimiter, header)
    contents = [file.encode() if isinstance(file, str) else file for file in files]
    return make_dataset([table for data in contents for table in parse_tables("data", data, dialect)], **choices)


def rows_of(dataset: Dataset) -> list[list[Fraction]]:
    return [list(row) for row in zip(*(column.values() for column in (*dataset.X, dataset.y)), strict=True)]


def names_of(dataset: Dataset) -> list[str]:
    return [field.name for field in (*dataset.features, dataset.target)]


def xlsx(**sheets: list[list]) -> bytes:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def npy(array) -> bytes:
    np.save(buffer := io.BytesIO(), array)
    return buffer.getvalue()


def npz(*unnamed, **named) -> bytes:
    np.savez_compressed(buffer := io.BytesIO(), *unnamed, **named)
    return buffer.getvalue()
