"""The chapter's text, and the order of its exhibits."""

from collections import Counter

from cppilab.core.text import listed
from cppilab.papers.contents import Contents, Part, summed_up
from cppilab.papers.pluzanski_prigent_2023 import (
    backtests,
    bootstrap,
    conclusions,
    controls,
    markets,
    simulations,
)
from cppilab.report.model import Chapter
from cppilab.report.scorecard import distinct, scorecard_rows
from cppilab.studies.results import Results

_WRONG = (
    "The simulations behave as if log returns were compounded as simple ones, and the "
    "backtests as if units were bought at a price two years old."
)
_DEPARTURES = [
    "Tables 7 to 10 compound log returns as if they were simple, which lowers each return by about half its square. "
    "Their quantile's window is the block length, not two years, and its weeks come off the fund's life.",
    "Their cash rate is the mean over the sample and not that of Table 4: 1.476% in Table 7, where 2.25% is "
    "printed. We use the sample's mean in both readings.",
    "Where the floor is crossed and a gap is forecast, the printed counts need the risk control's margin. "
    "Equations 27 and 30, which the described reading follows, leave a share of the cushion there. Equations 23 "
    "and 24 print P⁺ for the target floor.",
    "Table 11 buys units at the price of 104 weeks earlier, and pays 5 basis points on each trade. Its quantile "
    "is of log returns, its rate is the mean from two years before the start, and it counts triggers only while "
    "margin is left.",
    "Tables 3 and 4 cover 2005 to 2011 and 2016 to 2022, not the periods that they state. In Table 2 the EURO "
    "STOXX 50's depths are from daily closes, not from Fridays.",
]

_CONTENTS = Contents(
    Part(
        "The strategies and the markets",
        [
            "A margin is a reserve between the guarantee and the floor. The ex-ante strategy releases it when the "
            "cushion is gone or is forecast to go, and the ex-post strategy when the exposure falls to a trigger. "
            "Where a gap is forecast, the risk control (RC) sets the new floor."
        ],
        [simulations.baseline, markets.prices, markets.crises, markets.statistics, markets.rates],
    ),
    Part(
        "Simulations",
        [
            "The standard strategy has no margin, so it starts with a lower floor and more exposure than the others."
        ],
        [
            bootstrap.circle_of_blocks,
            bootstrap.block_lengths,
            simulations.grid,
            simulations.readings,
            simulations.quantiles.read("published"),
            simulations.distributions.read("published"),
            *simulations.sensitivities("published"),
            simulations.joint,
        ],
    ),
    Part(
        "Backtests, as printed and corrected",
        [
            "The printed backtests behave as if each week's exposure were turned into units at the price of 104 weeks "
            "earlier, which is the length of the quantile's window. Tables 7 to 10 show no such error.",
            "We found this by trying about 2,000 variants against all four blocks of Table 11, so no printed number "
            "was held back to confirm it. Its one fitted number is the trading cost, which separate fits put between "
            "4.6 and 5.8 basis points. The authors have not confirmed it.",
        ],
        [
            backtests.old_price,
            *backtests.performance.both(),
            *backtests.values.both(),
            *backtests.exposures.both(),
        ],
    ),
    Part(
        "Two rules that the paper derives and does not try",
        [],
        [controls.conditional_floor, controls.variation],
    ),
    Part(
        "The simulations as the text describes them",
        ["The intervals cover the simulation's error, and not the luck of the historical sample."],
        [
            conclusions.paired.read("described"),
            simulations.quantiles.read("described"),
            simulations.distributions.read("described"),
            *simulations.sensitivities("described"),
        ],
        appendix=True,
    ),
)
figures = _CONTENTS.figures


def chapter(results: Results) -> Chapter:
    """The chapter with its tables."""
    made = _CONTENTS.chapter(
        results,
        title="Pluzanski and Prigent (2023)",
        subtitle=(
            "Risk management of margin based portfolio strategies for dynamic portfolio insurance with minimum "
            "market exposure"
        ),
        summary="Tables 1 to 11 and Figures 1 to 6: CPPI that releases a margin to stay invested.",
        departures=_DEPARTURES,
        joint_tests={label: tests[""] for label, tests in simulations.joint_tests(results).items() if tests},
    )
    return summed_up(made, results, conclusions.CLAIMS, _reproduces(made), _WRONG)


def _reproduces(made: Chapter) -> str:
    rows = [row for row in distinct(scorecard_rows([made])) if row.status != "no_data"]
    simulated = Counter(row.grade for row in rows if row.standard_error is not None)
    history = [row.status == "agrees" for row in rows if row.exhibit == "table-11"]
    failing = [label for label, test in made.joint_tests.items() if not test.passes]
    whole = f", but taken whole {listed(failing)} {'differ' if failing[1:] else 'differs'}" if failing else ""
    return (
        f"Of {simulated.total():,} simulated quantities, {simulated['digit'] + simulated['sampling']:,} agree and "
        f"{simulated['noisy']:,} are too noisy to tell{whole}; {sum(history)} of {len(history)} backtest "
        "figures agree to the digit."
    )
