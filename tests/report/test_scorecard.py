import csv

from cppilab.report.model import Cell, Column, JointTest, Panel, Printed, Row, Table
from cppilab.report.scorecard import headline, scorecard_rows, totals, write_scorecard


def test_every_printed_value_has_one_row(tmp_path, papers, study, printed_values):
    write_scorecard([*papers, study], tmp_path / "scorecard.csv")
    lines = (tmp_path / "scorecard.csv").read_text(encoding="utf-8").splitlines()
    assert lines[0] == "paper,exhibit,cell,printed,reproduced,standard_error,status,note,worth,quantity"
    rows = list(csv.DictReader(lines))
    assert sorted(
        (row["paper"], row["exhibit"], row["cell"], float(row["printed"])) for row in rows
    ) == sorted((row["paper"], row["exhibit"], row["cell"], float(row["value"])) for row in printed_values)
    assert all(row["note"] for row in rows if row["status"] == "differs")
    assert all((row["reproduced"] == "") == (row["status"] == "no_data") for row in rows)


def test_a_cell_shown_twice_counts_once(papers):
    twice = papers[1].model_copy(update={"tables": papers[1].tables * 2})
    assert scorecard_rows([twice]) == scorecard_rows([papers[1]])


def test_totals_are_given_for_papers_only(papers, study):
    counts = totals([*papers, study])
    assert [sum(count) for count in counts.values()] == [2750, 40, 0, 71, 0]
    assert counts["pluzanski-prigent-2023"].no_data == 2 * 624


def test_the_headline_counts_a_quantity_once_by_its_worst_cell(papers):
    verdicts = [
        {"status": "agrees", "worth": "digit", "quantity": "same"},
        {"status": "differs", "note": "A misprint.", "quantity": "same"},
        {"status": "differs"},
        {"status": "agrees", "worth": "digit"},
        {"status": "agrees", "worth": "noisy"},
        {"status": "agrees", "worth": "fitted"},
        {"status": "differs", "scored": False},
    ]
    printed = [
        Printed(exhibit="t", cell=str(at), text="1", value=1, **each) for at, each in enumerate(verdicts)
    ]
    rows = [Row(label="", cells=[Cell(value=1, printed=each)]) for each in printed]
    table = Table(
        key="t", label="", title="", caption="", panels=[Panel(columns=[Column(label="")], rows=rows)]
    )
    tests = {"Table 1": JointTest(9, 10, 0.5), "Table 2": JointTest(40, 10, 2e-5)}
    counts, jointly, caveat = headline(
        [papers[0].model_copy(update={"tables": [table], "joint_tests": tests})]
    )
    assert counts == (
        "We check 6 printed numbers, which are 5 distinct quantities: 1 agrees to the digit, 1 is too noisy to "
        "tell, 1 is fitted to the print and 2 differ (1 unexplained)."
    )
    assert jointly.endswith("1 of 2 simulated tables passes: Table 2 does not.")
    assert "not confirmed" in caveat
