"""Tables 3, 4 and 5: the samples' statistics, rates and block lengths."""

import math

from cppilab.core.frequency import STEPS_PER_YEAR
from cppilab.papers.pluzanski_prigent_2023.cases import BY_MARKET, CASES, MARKETS, PAPER, PERIODS, years
from cppilab.papers.printed import Judge
from cppilab.papers.readings import Reading
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results

_YEAR = STEPS_PER_YEAR["weekly"]
_STATISTICS = {
    "mean": ("Mean", "mean", _YEAR, ".2%"),
    "vol": ("Deviation", "sd", math.sqrt(_YEAR), ".2%"),
    "max": ("Maximum", "max", 1, ".2%"),
    "min": ("Minimum", "min", 1, ".2%"),
    "skew": ("Skewness", "skew", 1, ".2f"),
    "kurt": ("Kurtosis", "kurt", 1, ".2f"),
}
_NEAREST_WINDOW = {
    "spx-2007-2011": "spx-2005-2011",
    "sx5e-2007-2011": "sx5e-2005-2011",
    "spx-2017-2022": "spx-2016-2022",
}
_NO_WINDOW = "Unexplained: no window that we tried gives all of Table 3's statistics for this sample."
_OTHER_RATES = (
    "The paper averages Barclays overnight cash indices, which are not public; we use overnight rates."
)
_BLOCKS = "Unexplained: arch's estimate of the block length is up to three weeks from the printed one."
_CURRENCIES = {"usd": "US dollar", "eur": "Euro"}


def statistics_table(results: Results, reading: Reading) -> Table:
    """Table 3."""
    published = reading == "published"
    judge, rows, samples = Judge(PAPER, "table-3", scored=published), [], []
    for case in BY_MARKET:
        sample = _NEAREST_WINDOW.get(case.sample, case.sample) if published else case.sample
        frame, cells = results.statistics(sample), []
        for name, (_, column, scale, form) in _STATISTICS.items():
            if frame is None:
                cells.append(judge.no_data(f"{case.cell}/{name}", form, results.missing(sample)))
            else:
                value = scale * frame[column]["log" if published else "simple"]
                cells.append(
                    judge.computed(f"{case.cell}/{name}", value, form, results.reason(sample, _NO_WINDOW))
                )
        rows.append(Row(label=years(sample.partition("-")[2]), group=MARKETS[case.market], cells=cells))
        samples.append(sample)
    convention = (
        "Log returns, over the windows that come nearest to the printed values."
        if published
        else "Simple returns, over the samples that the simulations use."
    )
    return Table(
        key=f"table-3-{reading}",
        label="Table 3",
        title="Weekly returns of the indices",
        caption="Every sample is skewed to the left and has fat tails. Mean and deviation are annual.",
        reading=reading,
        panels=[
            Panel(
                corner="Sample", columns=[Column(label=each[0]) for each in _STATISTICS.values()], rows=rows
            )
        ],
        notes=[convention, *results.notes(*samples)],
        missing=results.missing(*samples),
    )


def rates_table(results: Results, reading: Reading) -> Table:
    """Table 4."""
    judge = Judge(PAPER, "table-4", scored=reading == "published")
    names = {
        (currency, period): f"{currency}-{period}-{reading}" for period in PERIODS for currency in _CURRENCIES
    }

    def cell(currency: str, period: str) -> Cell:
        name = names[currency, period]
        if (rates := results.series(name)) is None:
            return judge.no_data(f"{currency}/{period}", ".2%", results.missing(name))
        return judge.computed(f"{currency}/{period}", rates.mean(), ".2%", results.reason(name, _OTHER_RATES))

    rows = [
        Row(label=years(period), cells=[cell(each, period) for each in _CURRENCIES]) for period in PERIODS
    ]
    convention = {
        "published": "The printed values fit 2005 to 2011 and 2016 to 2022, so those windows are used here.",
        "described": "Means over the stated periods. Both readings of the simulations use such means.",
    }
    return Table(
        key=f"table-4-{reading}",
        label="Table 4",
        title="Mean overnight rates",
        caption="Cash paid little in the second period, and in euros less than nothing.",
        reading=reading,
        panels=[
            Panel(corner="Period", columns=[Column(label=name) for name in _CURRENCIES.values()], rows=rows)
        ],
        notes=[convention[reading], *results.notes(*names.values())],
        missing=results.missing(*names.values()),
    )


def block_length_table(results: Results) -> Table:
    """Table 5."""
    judge, cells = Judge(PAPER, "table-5"), {}
    for case in CASES:
        if lengths := results.block_lengths(case.sample):
            cells[case] = judge.computed(
                case.cell, lengths.circular, ".1f", results.reason(case.sample, _BLOCKS)
            )
        else:
            cells[case] = judge.no_data(case.cell, ".1f", results.missing(case.sample))
    rows = [
        Row(label=years(period), cells=[cell for case, cell in cells.items() if case.period == period])
        for period in PERIODS
    ]
    samples = [case.sample for case in CASES]
    return Table(
        key="table-5",
        label="Table 5",
        title="Block lengths, in weeks",
        caption="The published reading simulates with the printed lengths, and the described reading with ours.",
        panels=[Panel(corner="Period", columns=[Column(label=name) for name in MARKETS.values()], rows=rows)],
        notes=["Politis and White's estimate, on absolute log returns.", *results.notes(*samples)],
        missing=results.missing(*samples),
    )
