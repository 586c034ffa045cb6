"""The reading options on the command line. The files in `awkward/` are invented."""

import csv
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

AWKWARD = Path(__file__).with_name("awkward")
with (AWKWARD / "expected.csv").open(encoding="utf-8") as stream:
    CASES = list(csv.DictReader(stream))
CASH = ["backtest", "spx", "--strategy", "constant_mix", "--set", "weight=0", "--csv"]
JANUARY = ["--start", "2019-01-04", "--end", "2019-02-01"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_awkward_files(cppilab, case):
    words = [AWKWARD / word if word == case["file"] else word for word in shlex.split(case["arguments"])]
    code, out, err = cppilab(*words)
    if case["rows"] == "refused":
        assert (code, out) == (1, "")
        return
    rows = [line.split(",") for line in out.split()[1:]]
    assert len(rows) == int(case["rows"]), err
    for row, end in ((rows[0], "first"), (rows[-1], "last")):
        assert row[0] == case[f"{end}_date"]
        assert float(row[1]) == pytest.approx(float(case[f"{end}_value"]), abs=5e-5)


@pytest.mark.parametrize(
    ("role", "heading", "answers"),
    [("rate", "A;B", {"column": "A"}), ("curve", "1Y;5Y", {})],
)
def test_all_advice_can_be_followed_on_the_command(cppilab, role, heading, answers):
    rows = [f"0{day}/01/2019;{bank};0.500;0.500" if bank == 7 else f"0{day}/01/2019;{bank};0.700;0.900"
            for bank in (7, 8) for day in (2, 3, 4)]  # fmt: skip
    Path("r.csv").write_text("\n".join([f"Date;Bank;{heading}", *rows, ""]))
    answers = {**answers, "series": "7", "date-order": "dmy", "unit": "percent"}
    words = [*CASH, *JANUARY, f"--{role}", "r.csv"]
    while answers:
        code, _, err = cppilab(*words)
        assert code == 1
        key = re.search(rf"--{role}-([a-z-]+)", err)[1]
        words += [f"--{role}-{key}", answers.pop(key)]
    out = cppilab(*words)[1]
    assert float(out.split()[-1].split(",")[1]) == pytest.approx(np.exp(0.005 * 4 / 52))


def test_a_bad_value_names_its_own_option(cppilab):
    assert "--rate-date-order: input should be" in cppilab(*CASH, "--rate", "1%", "--rate-date-order", "x")[2]


def test_a_simple_rate_is_converted_only_when_asked(cppilab):
    def final(*more):
        return float(cppilab(*CASH, *JANUARY, "--rate", "5%", *more)[1].split()[-1].split(",")[1])

    assert final() == pytest.approx(np.exp(0.05 * 4 / 52))
    assert final("--rate-day-count", "actual/360") == pytest.approx((1 + 0.05 / 360) ** (365.25 * 4 / 52))


def test_a_flat_curve_typed_in_is_the_constant_rate(cppilab):
    out = cppilab(*CASH, *JANUARY, "--curve", "1=2%,5=2%")[1]
    assert float(out.split()[-1].split(",")[1]) == pytest.approx(np.exp(0.02 * 4 / 52))


def test_an_option_with_no_file_to_act_on_is_not_ignored_in_silence(cppilab):
    assert "--date-order dmy has no effect" in cppilab("prices", "spx", "--date-order", "dmy")[2]
