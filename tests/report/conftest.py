"""A report with the shape of the real one. "Our" numbers here are the printed ones, made up a little."""

import csv
import shutil
from collections import defaultdict

import numpy as np
import pytest

from cppilab.core.source import PACKAGE
from cppilab.report.figures import legend, new_figure, percent_axis, save_figure
from cppilab.report.model import (
    Abstract,
    Cell,
    Chapter,
    Column,
    Figure,
    Finding,
    Panel,
    Printed,
    Provenance,
    Row,
    Section,
    Table,
)
from cppilab.report.pdf import compile_pdf
from cppilab.report.site import write_report
from cppilab.report.style import line_style

AWKWARD = "=<b>R&D</b> 50%_a \\input{x} $1 #2 ~^ [θ] 日本 🙂"
STRATEGIES = {
    "standard": "Standard",
    "ex_ante_rc": "Ex-ante, risk control",
    "ex_post": "Ex-post",
    "ex_post_rc": "Ex-post, risk control",
}
MEASURES = {
    "vol": "Annualised volatility",
    "omega_rf": "Omega ratio at the risk-free rate",
    "no_rc": "Margin reductions without risk control",
}
NO_PRICES = "No prices for the EURO STOXX 50. Put a file at data/prices/sx5e.csv, or run `cppilab update`."
REASONS = {
    "table-11": "The S&P columns cannot come from the S&P 500 under the stated rules: a volatility of 22.70% "
    "is printed where the index has 19.0% and exposure is capped at 100%.",
    "table-3": "No window matches the second period; 2016 to 2022 comes nearest.",
    "descriptive": "The sample has 2,187 weekly returns, not the 2,217 stated.",
    "table-2": "The depths come from daily closes, not from Fridays.",
}
TEXT = (
    "The cushion is V − F − M, and the fund holds m times as much in the risky asset. With θ = 1 + m·q ≤ 0 "
    "or an exposure below w̄, the margin M₀ = 0.075·e⁻ʳᵀ is released; σ√Δt, K′, ±∞ and 3 × 10⁻⁴ ≥ ε."
)


def compared(number, index, *, missing=False, scored=True):
    value, step = float(number["value"]), float(number["resolution"])
    reason = REASONS.get(number["exhibit"], "")
    differs = not scored or index % (3 if reason else 97) == 1
    printed = Printed(
        exhibit=number["exhibit"],
        cell=number["cell"],
        text=number["printed"],
        value=value,
        status="no_data" if missing else "differs" if differs else "agrees",
        note=reason if differs and scored and not missing else "",
        scored=scored,
    )
    if missing:
        return Cell(printed=printed)
    digits = max(round(-np.log10(step)), 0)
    style = f".{max(digits - 2, 0)}%" if "%" in printed.text else f".{digits}f" if digits < 7 else ".2e"
    return Cell(value=value + step * (40 if differs else 1), error=2 * step, format=style, printed=printed)


def wide_panels(numbers, **options):
    cells = {
        tuple(row["cell"].split("/")): compared(row, index, **options) for index, row in enumerate(numbers)
    }
    settings = defaultdict(dict)
    for setting, _, _ in cells:
        settings[setting.partition("=")[0]][setting] = None
    return [
        Panel(
            title=f"Varying the {name}",
            columns=[
                Column(label=label, group=setting.replace("=", " = "))
                for setting in chosen
                for label in STRATEGIES.values()
            ],
            rows=[
                Row(
                    label=MEASURES.get(measure, measure.replace("_", " ").capitalize()),
                    cells=[
                        cells.get((setting, key, measure), Cell()) for setting in chosen for key in STRATEGIES
                    ],
                )
                for measure in dict.fromkeys(measure for _, _, measure in cells)
            ],
        )
        for name, chosen in settings.items()
    ]


def small_panel(numbers):
    rows = defaultdict(dict)
    for index, number in enumerate(numbers):
        row, _, column = number["cell"].rpartition("/")
        rows[row or "Estimate"][column] = compared(number, index)
    columns = list(dict.fromkeys(column for row in rows.values() for column in row))
    return Panel(
        columns=[Column(label=column.replace("_", " ")) for column in columns],
        rows=[
            Row(
                label=label.rpartition("/")[2],
                group=label.rpartition("/")[0],
                cells=[row.get(column, Cell()) for column in columns],
            )
            for label, row in rows.items()
        ],
    )


def paper_tables(exhibit, numbers):
    common = {
        "label": exhibit.replace("-", " ").capitalize(),
        "title": "Performance of the four strategies, 2007 to 2011",
        "caption": "The ex-post strategies give up some return, and lock into cash less often.",
        "notes": ["Source: made up for this test from the printed values."],
    }
    if len(numbers) != 624:
        return [Table(key=exhibit, panels=[small_panel(numbers)], **common)]
    missing = exhibit in ("table-8", "table-10")
    return [
        Table(
            key=f"{exhibit}-{reading}",
            reading=reading,
            panels=wide_panels(numbers, missing=missing, scored=reading == "published"),
            missing=NO_PRICES if missing else "",
            **common,
        )
        for reading in (("published", "described") if exhibit == "table-7" else ("published",))
    ]


def paper(key, title, tables):
    figures = [
        Figure(key="figure-1", label="Figure 1", title="Value of the fund", caption="The floor holds."),
        Figure(
            key="figure-2", label="Figure 2", title="In Europe", caption="", drawn=False, missing=NO_PRICES
        ),
    ]
    evidence = "The Omega ratio is higher by 0.031 (95% interval 0.027 to 0.035) in 3 of 4 samples."
    return Chapter(
        key=key,
        kind="paper",
        title=title,
        subtitle="Risk management of margin based portfolio strategies for dynamic portfolio insurance",
        summary="Tables 1 to 11 and Figures 1 to 6: conditional floors on bootstrapped and real prices.",
        abstract=Abstract(
            reproduces="Most numbers agree.", wrong="Log returns.", survives="Two claims hold."
        ),
        departures=["The tables agree only if log returns are taken as simple."] if tables else [],
        findings=[
            Finding(claim="Conditional floors raise the Omega ratio.", verdict=verdict, evidence=evidence)
            for verdict in ("holds", "holds", "mixed", "fails")[: 2 + len(tables) % 3]
        ],
        sections=[Section(title="The simulations", text=[TEXT], exhibits=[table.key for table in tables])],
        tables=tables,
        figures=figures,
    )


@pytest.fixture(scope="session")
def printed_values():
    with (PACKAGE / "papers" / "printed-values.csv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


@pytest.fixture(scope="session")
def papers(printed_values):
    numbers = defaultdict(lambda: defaultdict(list))
    for row in printed_values:
        numbers[row["paper"]][row["exhibit"]].append(row)
    titles = {
        "pluzanski-prigent-2023": "Pluzanski and Prigent (2023)",
        "benameur-prigent-2014": "Ben Ameur and Prigent (2014)",
        "benameur-prigent-2011": "Ben Ameur and Prigent (2011)",
        "lacoste-longin": "Lacoste and Longin",
        "mancinelli-review": "Mancinelli (review)",
    }
    return [
        paper(key, title, [table for item in numbers[key].items() for table in paper_tables(*item)])
        for key, title in titles.items()
    ]


@pytest.fixture(scope="session")
def awkward():
    """A name with every character that means something to HTML, LaTeX or a spreadsheet."""
    return AWKWARD


@pytest.fixture(scope="session")
def study():
    estimate = Cell(value=-0.0412, interval=(-0.0498, -0.0326), format=".2%")
    side_by_side = Panel(
        corner=AWKWARD,
        title=AWKWARD,
        columns=[Column(label=AWKWARD, group=AWKWARD), *(Column(label=f"m = {m}") for m in range(2, 16))],
        rows=[Row(label=label, cells=[estimate] * 15) for label in (AWKWARD, "Maximum drawdown")],
    )
    long = Panel(
        corner="Start",
        columns=[Column(label="Return"), Column(label="Shortfall"), Column(label="Comment")],
        rows=[
            Row(
                label=f"[{1960 + year}]",
                group=f"The {1960 + year // 10 * 10}s",
                cells=[
                    Cell(value=year / 100, error=0.00002, format=".1%"),
                    Cell(value=0, text="< 0.03%"),
                    Cell(text=TEXT if year == 2 else "x" * 120 if year == 3 else "The floor held"),
                ],
            )
            for year in range(60)
        ],
    )
    texts = {"label": AWKWARD, "title": f"{AWKWARD}!", "caption": AWKWARD, "notes": [AWKWARD]}
    return Chapter(
        key="index",
        kind="study",
        title=AWKWARD,
        subtitle="S&P 500, five years, 90% guaranteed",
        summary="Three strategies on 10,000 common paths.",
        findings=[Finding(claim="The largest safe multiple is 4.5.", verdict="answer", evidence=AWKWARD)],
        sections=[Section(title=AWKWARD, text=[AWKWARD], exhibits=["side_by_side", "figure-1", "starts"])],
        tables=[
            Table(key="side_by_side", panels=[side_by_side], **texts),
            Table(key="starts", label="Starts", title="Every start date", caption="", panels=[long]),
            Table(key="empty", label="Rates", title="Rates", caption=""),
        ],
        figures=[Figure(key="figure-1", **texts)],
    )


@pytest.fixture(scope="session")
def provenance():
    return Provenance(
        versions={"cppilab": "0.1.0", "numpy": "2.3.1"},
        seed=20230915,
        data=[
            {
                "name": AWKWARD,
                "source": "bundled",
                "period": "2007-01-05 to 2011-12-30",
                "hash": "0123abcd4567",
            }
        ],
        configuration=f"seed: 20230915\nstudies:\n  - name: '{AWKWARD}'\n\n    note: \\end{{verbatim}}\n",
    )


@pytest.fixture(scope="session")
def figure_folders(tmp_path_factory, papers, study):
    folder = tmp_path_factory.mktemp("figures")
    figure, (axes,) = new_figure()
    for index, (key, label) in enumerate(STRATEGIES.items()):
        axes.plot(1 + np.sin(np.arange(100) / 9 + index) / 9, label=label, **line_style(key))
    axes.set(xlabel="Weeks", ylabel="Value")
    percent_axis(axes.yaxis)
    legend(figure)
    save_figure(figure, folder, "figure-1")
    return {chapter.key: folder for chapter in [*papers, study]}


@pytest.fixture(scope="session")
def site(tmp_path_factory, papers, study, provenance, figure_folders):
    """The folder of a report on five papers and a study, with its PDF where latexmk is installed."""
    folder = tmp_path_factory.mktemp("site") / "my 100% report"
    write_report([study, *papers], provenance, figure_folders, folder)
    compile_pdf(folder / "report.tex")
    return folder


@pytest.fixture
def needs_latex():
    if not shutil.which("latexmk") or not shutil.which("pdftotext"):
        pytest.skip("latexmk or pdftotext is not installed")
