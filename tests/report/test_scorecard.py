import csv

from cppilab.report.scorecard import scorecard_rows, totals, write_scorecard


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
