"""The five papers from prices to report, on the bundled series alone."""

import shutil
import subprocess

import pandas as pd
import pytest
from browser import report_problems

from cppilab.core.files import read_json
from cppilab.papers.printed import PRINTED_VALUES
from cppilab.report.pdf import find_latexmk

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("papers")]

PLUZANSKI = "pluzanski-prigent-2023"


@pytest.fixture(scope="module")
def offline(installed, tmp_path_factory):
    """An empty folder in which the installed wheel has reproduced the papers."""
    project = tmp_path_factory.mktemp("offline")
    installed("init", ".", "--papers", cwd=project)
    installed("run", "--cores=2", cwd=project)
    return project


def scorecard(project, paper=None):
    rows = pd.read_csv(project / "results/scorecard.csv", keep_default_na=False)
    return rows[rows["paper"] == paper] if paper else rows


def statuses(rows, *tables):
    return rows[rows["exhibit"].isin([f"table-{number}" for number in tables])]["status"]


def test_every_printed_number_is_judged_once_and_each_difference_has_a_note(offline):
    rows, printed = scorecard(offline), pd.read_csv(PRINTED_VALUES)
    assert list(rows) == [
        "paper",
        "exhibit",
        "cell",
        "printed",
        "reproduced",
        "standard_error",
        "status",
        "note",
        "worth",
        "quantity",
    ]
    merged = rows.merge(printed, on=["paper", "exhibit", "cell"], validate="one_to_one")
    assert len(merged) == len(rows) == len(printed) == 2861
    assert merged["printed_x"].tolist() == pytest.approx(merged["value"].tolist())
    assert ((rows["note"] == "") == (rows["status"] == "agrees")).all()


def test_tables_7_and_9_agree_with_nothing_supplied_and_the_rest_say_what_they_lack(offline):
    rows = scorecard(offline, PLUZANSKI)
    assert (statuses(rows, 7, 9) == "agrees").mean() >= 0.97
    assert set(statuses(rows, 4, 8, 10)) == {"no_data"}
    assert "2 of 2 simulated tables pass" in (offline / f"reports/paper-{PLUZANSKI}.html").read_text("utf-8")
    lines = read_json(offline / "results/digest.json")["lines"]
    assert any("data/prices/sx5e" in line for line in lines)


def test_the_other_papers_tables_agree(offline):
    gaps = scorecard(offline).query("exhibit == 'gap-probability'")["status"]
    assert gaps.tolist() == ["agrees"] * 28
    differing = scorecard(offline, "lacoste-longin").query("status != 'agrees'")
    assert list(differing["cell"]) == ["cushion/b=inf/excess_kurt"]


def test_the_pages_are_sound_in_a_browser(offline):
    assert report_problems(offline / "reports") == []


@pytest.mark.skipif(not find_latexmk() or not shutil.which("pdftotext"), reason="needs latexmk and pdftotext")
def test_the_pdf_has_every_exhibit(offline):
    text = subprocess.run(
        ["pdftotext", offline / "reports/report.pdf", "-"], capture_output=True, text=True
    ).stdout
    labels = [f"Table {number}" for number in range(1, 12)] + [f"Figure {number}" for number in range(1, 9)]
    assert [label for label in labels if label not in text] == []
    assert "[U+" not in text
    assert "`" not in text
    assert text.count("data/prices/sx5e.csv") == 1
