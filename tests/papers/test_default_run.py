"""The five papers from prices to report, on the full histories and on the bundled series alone."""

import shutil
import subprocess

import pandas as pd
import pytest
from browser import report_problems
from projects import build

from cppilab.core.files import read_json
from cppilab.markets.bundled import bundled_closes
from cppilab.papers.printed import PRINTED_VALUES
from cppilab.report.pdf import find_latexmk
from cppilab.studies.results import PARTIAL

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("papers")]

PLUZANSKI = "pluzanski-prigent-2023"


@pytest.fixture(scope="module")
def offline(installed, tmp_path_factory):
    """An empty folder in which the installed wheel has reproduced the papers."""
    project = tmp_path_factory.mktemp("offline")
    installed("init", ".", "--papers", cwd=project)
    installed("run", "--cores=2", cwd=project)
    return project


def with_files(project, files):
    """The first paper's tables, in a project that has these files."""
    (project / "data/prices").mkdir(parents=True)
    for name, text in files.items():
        (project / "data/prices" / name).write_text(text)
    return read_json(build(project, f"papers: [{PLUZANSKI}]", f"results/chapters/{PLUZANSKI}/tables.json"))


def judged(chapter):
    """The verdicts of the published reading, as the scorecard takes them."""
    rows = (row for table in chapter["tables"] for panel in table.get("panels", []) for row in panel["rows"])
    printed = [cell["printed"] for row in rows for cell in row["cells"] if "printed" in cell]
    return pd.DataFrame([each for each in printed if each.get("scored", True)])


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
    lines = read_json(offline / "results/digest.json")["lines"]
    assert any("data/prices/sx5e" in line for line in lines)


def test_the_other_papers_tables_agree(offline):
    gaps = scorecard(offline).query("exhibit == 'gap-probability'")["status"]
    assert gaps.tolist() == ["agrees"] * 28
    differing = scorecard(offline, "lacoste-longin").query("status != 'agrees'")
    assert list(differing["cell"]) == ["cushion/b=inf/excess_kurt"]


def test_tables_7_to_10_agree_on_the_full_histories(vendor_data, tmp_path):
    files = {file.name: file.read_text() for file in vendor_data.glob("data/*.csv")}
    chapter = with_files(tmp_path, files)
    rows = judged(chapter)
    assert len(statuses(rows, 7, 8, 9, 10)) == 2496
    assert (statuses(rows, 7, 8, 9, 10) == "agrees").mean() >= 0.97
    assert set(statuses(rows, 2)) == {"agrees"}
    assert "no_data" not in set(rows["status"])


def test_a_market_with_part_of_the_period_is_used_and_said_to_be_partial(tmp_path):
    # A stand-in that starts where Yahoo's EURO STOXX 50 does.
    chapter = with_files(tmp_path, {"sx5e.csv": bundled_closes()["2007-03-30":].to_csv()})
    tables = {table["key"]: " ".join(table.get("notes", [])) for table in chapter["tables"]}
    assert "2007-03-30" in tables["table-8-published"]
    assert "when the quantile's window is first full" in tables["table-11-published"]
    differing = judged(chapter).query("exhibit == 'table-8' and status == 'differs'")
    assert set(differing["note"]) == {PARTIAL}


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
