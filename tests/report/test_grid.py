import pytest

from cppilab.report.grid import view_table
from cppilab.report.latex_layout import sheets
from cppilab.report.model import Cell, Column, Panel, Printed, Row, Table


def entry(**fields):
    panel = Panel(columns=[Column(label="a")], rows=[Row(label="b", cells=[Cell(**fields)])])
    view = view_table(Table(key="t", label="", title="", caption="", panels=[panel]))
    return view.grids[0].blocks[0][0].entries[0]


def printed(value, status, **fields):
    return Printed(exhibit="t", cell="c", text=str(value), value=value, status=status, **fields)


@pytest.mark.parametrize(
    ("value", "style", "text"),
    [
        (-0.0323, ".2%", "−3.23%"),
        (-1e-9, ".2%", "0.00%"),
        (-1.5e-7, ".1e", "−1.5×10⁻⁷"),
        (0, ".3e", "0"),
        (12345, ",.0f", "12,345"),
        (0.5, "+.1f", "+0.5"),
    ],
)
def test_numbers(value, style, text):
    assert entry(value=value, format=style).ours == text


def test_a_small_error_or_difference_is_not_shown_as_zero():
    shown = entry(value=0.05, error=0.00002, format=".1%", printed=printed(0.0503, "differs"))
    assert (shown.error, shown.difference) == ("0.002%", "−0.03 pp")
    assert (shown.reason, shown.mark) == ("unexplained", "a")


def test_an_interval_replaces_the_error():
    shown = entry(value=1, error=0.1, interval=(-0.2, 1.2), format=".1f")
    assert (shown.error, shown.interval) == ("", "[−0.2, 1.2]")


def test_an_unscored_difference_needs_no_reason():
    assert entry(value=2, printed=printed(1, "differs", scored=False)).reason == ""


def test_no_data_and_blank_cells_differ():
    assert (entry(printed=printed(1, "no_data")).ours, entry().ours) == ("no data", "")


def test_panels_of_twelve_columns_fit_the_page_whole(papers):
    grids = [grid for table in papers[0].tables if table.reading for grid in view_table(table).grids]
    assert [len(sheets(grid)) for grid in grids] == [1] * 20


def test_a_wider_panel_is_cut_without_loss(study):
    (grid,) = view_table(study.tables[0]).grids
    parts = sheets(grid)
    assert len(parts) > 1
    assert [column for part in parts for column in part.grid.columns] == grid.columns
