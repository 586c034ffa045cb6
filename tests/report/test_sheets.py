import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cppilab.report.sheets import csv_text, table_csv


def read(text):
    return list(csv.reader(io.StringIO(text, newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\tx", "  =1"])
def test_formulas_become_text(text):
    assert read(csv_text(["a"], [[text]]))[1] == [f"'{text}"]


def test_numbers_and_names_are_left_alone():
    row = [-0.05, "-5%", "-1e-3", None, "<b>_ % & \\"]
    assert read(csv_text("abcde", [row]))[1] == ["-0.05", "-5%", "-1e-3", "", "<b>_ % & \\"]


@given(st.text("=+@a,\"' \r\n\t"))
def test_text_stays_in_its_cell(text):
    _, (first, second) = read(csv_text("ab", [[text, 1.0]]))
    assert second == "1.0"
    assert not first.lstrip().startswith(("=", "+", "@"))


def test_a_table_is_tidy_and_in_plain_units(papers):
    table = next(table for table in papers[0].tables if table.key == "table-7-published")
    rows = list(csv.DictReader(table_csv(table).removeprefix("\ufeff").splitlines()))
    assert len(rows) == 624
    first = rows[0]
    assert (first["column_group"], first["column"], first["status"]) == (
        "quantile = 0.01",
        "Standard",
        "agrees",
    )
    numbers = [float(first[name]) for name in ("ours", "standard_error", "printed")]
    assert numbers == pytest.approx([-0.0322, 0.0002, -0.0323])
