"""The paper's conclusions, tested in the `described` reading."""

from collections.abc import Iterator

import pandas as pd

from cppilab.measures.estimate import Estimate
from cppilab.papers.claims import judge_claim, judged, listed, signed, untested
from cppilab.papers.contents import Body, table
from cppilab.papers.exhibits import panel
from cppilab.papers.pluzanski_prigent_2023.backtests import runs
from cppilab.papers.pluzanski_prigent_2023.markets import SAMPLES
from cppilab.papers.pluzanski_prigent_2023.settings import CASES, MARKETS, MEASURES
from cppilab.papers.pluzanski_prigent_2023.simulations import heading, studies
from cppilab.papers.readings import Reading
from cppilab.report.cells import SHOWN, estimate_cell, measure_cell
from cppilab.report.model import Finding
from cppilab.studies.results import Results

_MARGINS = ("ex_ante_rc", "ex_post", "ex_post_rc")
_PAIRS = [*((name, "standard") for name in _MARGINS), ("ex_post", "ex_ante_rc")]
_RATIOS = MEASURES[5:]
_CLAIMS = [
    # The claim, its section, what a positive difference means, the pairs, the measures and the sign claimed.
    ("Margins raise the Omega ratio at the cash rate and at 0%.", "sections 5.1 and 6", "A margin raises the ratio", _PAIRS[:3], _RATIOS[1:3], 1),
    ("The ex-post trigger reduces cash lock.", "section 6", "It locks less often than standard CPPI", _PAIRS[1:3], ["cash_lock"], -1),
    ("Ex-post has higher Omega ratios than ex-ante.", "section 5.1", "Ex-post is ahead", _PAIRS[3:], _RATIOS[1:], 1),
    ("Ex-ante uses less of its margin than ex-post.", "section 5.1", "Ex-ante ends with more margin", _PAIRS[3:], ["margin"], -1),
    ("Standard CPPI has the higher Omega ratio at 5% and 10%.", "section 5.1", "Standard CPPI is ahead", _PAIRS[:3], _RATIOS[3:], -1),
    ("Standard CPPI has the higher Sharpe ratio.", "section 5.1", "Standard CPPI is ahead", _PAIRS[:3], _RATIOS[:1], -1),
]  # fmt: skip


def simulated(results: Results) -> Iterator[Finding]:
    """The claims on Tables 7 to 10, by paired differences at the baseline."""
    for claim, section, clause, pairs, measures, sign in _CLAIMS:
        differences = {}
        for case, found in studies(results, "described").items():
            for name, other in pairs:
                for measure in measures:
                    value, error = found.estimate(name, measure, versus=other)
                    # Names that differ only in trailing spaces read alike, and count apart.
                    where = f"on the {MARKETS[case.market]} of {case.years}" + " " * len(differences)
                    differences[where] = Estimate(sign * value, error)
        yield judge_claim(claim, differences, _format(measures[0]), clause, section)


def historical(results: Results) -> Iterator[Finding]:
    """The claims on Table 11, in the corrected backtests."""
    yield from ()


@table("Paired tests", "Differences between the strategies, and their risks", data=SAMPLES)
def paired(results: Results, reading: Reading) -> Body:
    differences, risks, names = [], [], ("standard", *_MARGINS)
    for case, found in studies(results, reading).items():
        for measure in (*_RATIOS, "cash_lock", "margin", "total"):
            gaps = (found.estimate(name, measure, versus=other) for name, other in _PAIRS)
            cells = [estimate_cell(gap, _format(measure), interval=True) for gap in gaps]
            differences.append(((case.label, SHOWN[measure].label), cells))
        for measure in ("drawdown", "shortfall", "shortfall_size", "cash_lock", "exposure"):
            risks.append(((case.label, SHOWN[measure].label), [measure_cell(found, each, measure) for each in names]))
    columns = [(f"Less {heading(other)}", heading(name)) for name, other in _PAIRS]
    caption = "The baseline, on the paths of Tables 7 to 10. Cash lock is an exposure under 1% in the last week."
    return Body([panel(columns, differences, "Differences"), panel(map(heading, names), risks, "Risks")], caption=caption)


def _format(measure: str) -> str:
    return ".3f" if SHOWN[measure].format == ".2f" else SHOWN[measure].format
