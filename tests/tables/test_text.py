"""A text file as people save it gives the numbers of a clean one, or a message that names the cause."""

import io
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest

from lattice_regression import InputError
from tests.tables.reading import names_of, read, rows_of

CLEAN = "a,b,y\n1.5,-2,1234.25\n0.25,4000,7\n3,5,-8.5\n"
BODY = CLEAN.partition("\n")[2]
ROWS = [[F(3, 2), -2, F(4937, 4)], [F(1, 4), 4000, 7], [3, 5, F(-17, 2)]]
FRAME = pd.read_csv(io.StringIO(CLEAN))


def labelled(heading, *labels, text=CLEAN):
    return "".join(f"{label},{line}\n" for label, line in zip((heading, *labels), text.splitlines(), strict=True))


SAME = {
    **{encoding: CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "aligned": "  " + CLEAN.replace(",", "   "),
    "tabs and spaces": "a b\ty\n1.5 -2\t1234.25\n0.25 4000\t7\n3 5\t-8.5\n",
    "comma and space": CLEAN.replace(",", ", "),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": CLEAN.replace(",", " ").replace(".", ","),
    "decimal commas in quotes": 'a,b,y\n"1,5",-2,"1234,25"\n"0,25",4000,7\n3,5,"-8,5"\n',
    "english thousands": 'a,b,y\n1.5,-2,"1,234.25"\n0.25,"4,000",7\n3,5,-8.5\n',
    "german thousands": "a;b;y\n1,5;-2;1.234,25\n0,25;4.000;7\n3;5;-8,5\n",
    "french thousands": "a;b;y\n1,5;-2;1\u202f234,25\n0,25;4 000;7\n3;5;-8,5\n",
    "swiss thousands": "a;b;y\n1.5;-2;1’234.25\n0.25;4'000;7\n3;5;-8.5\n",
    "quotes": FRAME.astype(str).to_csv(index=False, quoting=1),
    "unicode minus": CLEAN.replace("-", "−"),
    "wide digits": CLEAN.replace("1.5", "１．５"),
    "accounting": "a,b,y\n$1.5,(2),1234.25 €\n25%,+4000,7\n3,5,8.5-\n",
    "kept as text": CLEAN.replace("4000", '="4000"').replace("1.5", "'1.5"),
    "blank rows": "\n,,\n" + CLEAN.replace("\n", "\n\n , ,\n"),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "excel's hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "header in a comment": "# a,b,y\n" + BODY,
}
NOTED = {
    "comments": ('# made by "me\n' + CLEAN + "# 1,2,3\n", "rows 1, 6 as a comment"),
    "remark": (CLEAN.replace("7\n", "7  # check, again\n"), "comments that end 1"),
    "title": ("Run 17 of 2024\n\n" + CLEAN, "row 1 as text"),
    "title with commas": ("Mixtures, March, lab B,,\nOperator,17\n" + CLEAN, "rows 1, 2 as text"),
    "units": ("a,b,y\n(g),-,g\n" + BODY, "row 2 as text"),
    "footer": (CLEAN + "\nSource: the lab\n", "row 6 as a footer"),
    "totals": (labelled("mix", *"ABC") + "Total,4.75,4003,1232.75\n", "row 5 as a footer"),
    "header twice": (CLEAN.replace("\n3,", "\na,b,y\n3,"), "row 4 as the header again"),
    "labels": (labelled("what", "mix 1", '"two,\nlines"', "Na"), "column 1 ('what') as labels"),
    "dates": (labelled("day", "2024-01-02", "2024-01-03", "2024-01-04"), "as labels"),
    "wells": (labelled("well", "1A", "2B", "3C"), "as labels"),
    "notes at the end": ("a,b,y,note\n1.5,-2,1234.25,\n0.25,4000,7,spilt\n3,5,-8.5,\n", "('note') as labels"),
    "numbered samples": (labelled("Sample ID", 101, 102, 107), "as an index"),
    "pandas": (FRAME.set_axis([7, 0, 3]).to_csv(), "column 1 as an index"),
    "pandas twice": (labelled("Unnamed: 0", 0, 1, 2), "as an index"),
    "pandas with spaces": (FRAME.to_csv(sep=" "), "as an index"),
    "write.csv": (labelled('""', '"1"', '"2"', '"3"'), "as an index"),
    "write.table": ('"a" "b" "y"\n"1" 1.5 -2 1234.25\n"2" 0.25 4000 7\n"3" 3 5 -8.5\n', "as an index"),
}


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_spelling_changes_nothing(text):
    dataset, clean = read(text), read(CLEAN)
    assert (rows_of(dataset), names_of(dataset), dataset.notes) == (ROWS, ["a", "b", "y"], ())
    assert (dataset.X, dataset.y) == (clean.X, clean.y)


@pytest.mark.parametrize(("text", "note"), NOTED.values(), ids=NOTED)
def test_what_is_skipped_is_reported(text, note):
    dataset = read(text)
    assert (rows_of(dataset), names_of(dataset)) == (ROWS, ["a", "b", "y"])
    assert note in " ".join(dataset.notes)


@pytest.mark.parametrize("text", [BODY, "Title\n" + BODY, labelled(*"ABC", text=BODY), "# two words\n" + BODY])
def test_no_header(text):
    assert rows_of(read(text)) == ROWS


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Na,K,Inf", ["Na", "K", "Inf"]),
        ("0,1,2", ["0", "1", "2"]),
        ("0,1,y", ["0", "1", "y"]),
        ("é,€,y", ["é", "€", "y"]),
    ],
)
def test_odd_names(header, names):
    dataset = read(f"{header}\n{BODY}".encode("cp1252"))
    assert (rows_of(dataset), names_of(dataset)) == (ROWS, names)


@pytest.mark.parametrize("text", ["1,2,3", "a,b,y\n1,2,3", "Title\nmade today\n\nk;a;b;y\nfirst;1;2;3\n", "1 2 3"])
def test_one_row(text):
    assert rows_of(read(text)) == [[1, 2, 3]]


def test_numbers_are_exact():
    dataset = read(f'a,b,c,d,y\n{"9" * 5000},-7/2,1e-400,1.5D+03,"12,34,567.1"\n')
    assert rows_of(dataset) == [[10**5000 - 1, F(-7, 2), F(1, 10**400), 1500, F(12345671, 10)]]


def test_truth_values_are_ones_and_zeros():
    assert rows_of(read("a,b,y\nTrue,FALSE,3\nFalse,TRUE,4\n")) == [[1, 0, 3], [0, 1, 4]]


def test_savetxt_keeps_every_bit():
    array = np.random.default_rng(0).standard_normal((5, 3))
    np.savetxt(text := io.StringIO(), array, header="a b y")
    dataset = read(text.getvalue())
    assert np.array(rows_of(dataset), dtype=float).tolist() == array.tolist()
    assert names_of(dataset) == ["a", "b", "y"]
    assert "float64" in dataset.y.assumption


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("4000", "4ooo"), r"row 3, column 2 \('b'\): '4ooo'"),
        (CLEAN.replace("4000", "NaN"), r"row 3, column 2 \('b'\): 'NaN'"),
        (CLEAN.replace("4000", ""), r"row 3, column 2 .*empty"),
        (CLEAN.replace("4000", "1/0"), r"row 3, column 2"),
        (CLEAN.replace("4000", "1.2.3"), r"row 3, column 2"),
        (CLEAN.replace("4000", "4,000"), r"row 3 has 4 cells, but the header has 3"),
        (CLEAN.replace("4000,7", "4000"), r"row 3, column 3"),
        (CLEAN.replace("1.5,-2,", "x,z,"), r"row 2, column 1"),
        (CLEAN.replace("0.25", "#N/A"), r"row 3, column 1"),
        (CLEAN.replace("4000", '"4000'), r"row 3: a quotation mark"),
        (CLEAN + "3\n", r"row 5, column 2"),
        (BODY.replace("-2", "two"), r"row 1, column 2: 'two'.*--header yes"),
        ("7\n" + BODY, r"row 1, column 2"),
        ("a,b,y\n1,abc,3\n", r"row 2, column 2"),
        ("a,b,y\n1,2,abc\n", r"row 2, column 3"),
        ("a,b,y\n1,2,NA\n3,4,NA\n5,6,NA\n", r"row 2, column 3"),
        ("a,b,y\n1 g,2,3\n3 g,4,5\n5 g,6,7\n", r"row 2, column 1"),
        ("a,b,y\n1,2,3,456\n7,8,9,123\n", r"row 2 has 4 cells"),
        ("a;b;y\n1,5;2.5;3\n", r"column 2 .*--decimal"),
        ("a;b;y\n1.234;2;3\n", r"'1.234' is 1.234 with --decimal \. and 1234"),
        ("a\tb\ty\n1,234\t2\t3\n", r"--decimal"),
        ("0,1,2\n4,5,6\n", r"--header yes or no"),
        ("a,b,y\n", r"no numbers"),
        ("", r"no data"),
        ("y\n1\n2\n", r"no column of numbers for X"),
        (b"\x00\x01\x02binary" * 9, r"not text"),
        (b"\xd0\xcf\x11\xe0....", r"old or encrypted Excel"),
    ],
)
def test_refusals_name_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_flags_settle_two_readings():
    assert rows_of(read("a;y\n1.234;2\n", decimal=",")) == [[1234, 2]]
    assert rows_of(read("a;y\n1.234;2\n", decimal=".")) == [[F("1.234"), 2]]
    assert rows_of(read("0,1,2\n4,5,6\n", header=True)) == [[4, 5, 6]]
    assert rows_of(read("0,1,2\n4,5,6\n", header=False)) == [[0, 1, 2], [4, 5, 6]]
    assert names_of(read("400,450,total\n" + BODY, header=True)) == ["400", "450", "total"]
    assert rows_of(read(CLEAN.replace(",", ":"), delimiter=":")) == ROWS


@pytest.mark.parametrize(("text", "value"), [("a;y\n1,234;2\n", F("1.234")), ('a,y\n"1,234",2\n', 1234)])
def test_a_reading_by_convention_is_reported(text, value):
    dataset = read(text)
    assert rows_of(dataset) == [[value, 2]]
    assert "--decimal" in dataset.notes[0]


def test_an_ingredient_is_not_taken_for_an_index():
    assert names_of(read(labelled("NO", 5, 2, 7))) == ["NO", "a", "b", "y"]


def test_a_counting_column_with_a_name_of_its_own_is_kept():
    dataset = read(labelled("t", 1, 2, 3))
    assert names_of(dataset) == ["t", "a", "b", "y"]
    assert "--ignore 1" in dataset.notes[0]


@pytest.mark.parametrize(
    ("choices", "names"),
    [
        ({"target": "A"}, "b c d a"),
        ({"target": "2"}, "a c d b"),
        ({"columns": ["c,a"]}, "c a d"),
        ({"columns": ["1-2", "b"], "target": "c"}, "a b c"),
        ({"ignore": ["d", "a"]}, "b c"),
    ],
)
def test_choosing_columns(choices, names):
    assert names_of(read("a,b,c,d\n5,6,7,8\n", **choices)) == names.split()


@pytest.mark.parametrize(
    ("choices", "message"),
    [({"target": "totl"}, "Did you mean 'total'"), ({"target": "a"}, "both named"), ({"columns": ["3"]}, "is y")],
)
def test_bad_choices(choices, message):
    with pytest.raises(InputError, match=message):
        read("a,a,total\n5,6,7\n", **choices)


@pytest.mark.parametrize("y", ["5\n6\n", "y\n5\n6\n", "5,6", "name,y\nA,5\nB,6\n"])
def test_x_and_y_apart(y):
    assert rows_of(read("name,a,b\nA,7,2\nB,3,4\n", y)) == [[7, 2, 5], [3, 4, 6]]


@pytest.mark.parametrize(
    ("y", "message"),
    [("5\n6\n7\n", "2 rows, but data has 3"), ("name,y\nB,6\nA,5\n", "different orders"), ("5,1\n6,5\n", "--target")],
)
def test_x_and_y_that_disagree(y, message):
    with pytest.raises(InputError, match=message):
        read("name,a,b\nA,7,2\nB,3,4\n", y)
