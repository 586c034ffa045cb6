from cppilab.report.condense import condensed, said_once
from cppilab.report.model import Cell, Column, Figure, Panel, Printed, Row, Section, Table

LACKING = Cell(printed=Printed(exhibit="t", cell="c", text="1", value=1, status="no_data"))


def test_a_shared_note_stands_once_and_is_referred_to(papers):
    notes = {
        "A": ["Terms.", "Source."],
        "B": ["Own.", "Seed.", "Source."],
        "C": ["Seed.", "Terms.", "Source."],
    }
    figures = [
        Figure(key=key, label=key, title="", caption="Same.", notes=each) for key, each in notes.items()
    ]
    shown = condensed(papers[2], figures).figures
    assert [figure.notes for figure in shown] == [
        ["(1) Terms.", "(2) Source."],
        ["Own.", "(3) Seed.", "See note 2 under A."],
        ["See notes 1 and 2 under A, and note 3 under B."],
    ]
    assert [figure.caption for figure in shown] == ["Same.", "", ""]


def test_rows_columns_and_sections_without_data_are_left_out(papers):
    rows = [Row(label="kept", cells=[LACKING, Cell(value=0)]), Row(label="gone", cells=[LACKING, Cell()])]
    panel = Panel(columns=[Column(label="gone"), Column(label="kept")], rows=rows)
    table = Table(key="t", label="", title="", caption="", panels=[panel], notes=["Source."])
    figure = Figure(key="f", label="", title="", caption="", drawn=False, notes=["Source."])
    sections = [Section(title="gone", exhibits=["f"]), Section(title="kept", exhibits=["t"])]
    shown = condensed(papers[2].model_copy(update={"sections": sections}), [figure, table])
    assert [section.title for section in shown.sections] == ["kept"]
    assert shown.tables[0].panels == [
        Panel(columns=[Column(label="kept")], rows=[Row(label="kept", cells=[Cell(value=0)])])
    ]
    assert shown.tables[0].notes == ["Source."]


def test_advice_is_given_once_however_it_is_combined():
    one, other = "No A. Put it in a.csv.", "No B. Put it in b.csv."
    assert said_once([one, f"{one} {other}", other]) == [one, other]
