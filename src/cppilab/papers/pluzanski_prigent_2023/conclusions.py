"""The paper's conclusions, tested in the `described` reading."""

from collections.abc import Iterator

from cppilab.core.text import listed
from cppilab.measures.estimate import Estimate
from cppilab.papers.claims import judged, signed, untested
from cppilab.papers.contents import Body, table
from cppilab.papers.exhibits import panel
from cppilab.papers.pluzanski_prigent_2023.backtests import runs
from cppilab.papers.pluzanski_prigent_2023.markets import SAMPLES
from cppilab.papers.pluzanski_prigent_2023.settings import CASES, MEASURES
from cppilab.papers.pluzanski_prigent_2023.simulations import heading, studies
from cppilab.papers.readings import Reading
from cppilab.report.cells import SHOWN, estimate_cell, measure_cell
from cppilab.report.model import Finding
from cppilab.studies.results import Results

_MARGINS = ["ex_ante_rc", "ex_post", "ex_post_rc"]
_PAIRS = [*((name, "standard") for name in _MARGINS), ("ex_post", "ex_ante_rc")]
_RATIOS = MEASURES[5:]
_CLAIMS = {
    # What a positive difference means, the pairs of strategies, the measures, and the sign claimed.
    "The ex-post trigger reduces cash lock": ("It is rarer than in standard CPPI", _PAIRS[1:3], ["cash_lock"], -1),
    "Margins raise the Omega ratio at the cash rate and at 0%": ("The ratio rises", _PAIRS[:3], _RATIOS[1:3], 1),
    "Ex-post has higher Omega ratios than ex-ante": ("It is ahead", _PAIRS[3:], _RATIOS[1:], 1),
    "Ex-ante uses less of its margin than ex-post": ("It ends with more", _PAIRS[3:], ["margin"], -1),
    "Standard CPPI has the higher Omega ratio at 5% and 10%": ("It is ahead", _PAIRS[:3], _RATIOS[3:], -1),
    "Standard CPPI has the higher Sharpe ratio": ("It is ahead", _PAIRS[:3], _RATIOS[:1], -1),
}  # fmt: skip


def simulated(results: Results) -> Iterator[Finding]:
    """The claims on Tables 7 to 10, by paired differences at the baseline."""
    for claim, (clause, pairs, measures, sign) in _CLAIMS.items():
        section = "section 6" if "cash_lock" in measures else "section 5.1"
        supports, sizes, exceptions = [], [], []
        for case, found in studies(results, "described").items():
            gaps = [found.estimate(name, each, versus=other) for name, other in pairs for each in measures]
            clear = [Estimate(sign * value, error).interval()[0] > 0 for value, error in gaps]
            supports += clear
            sizes += [abs(gap.value) for gap, holds in zip(gaps, clear, strict=True) if holds]
            exceptions += [case.phrase] * (not all(clear))
        count, form = len(supports), _format(measures[0])
        evidence = f"{clause} in {len(sizes)} of {count} comparisons"
        if sizes:
            evidence += f", by {min(sizes):{form}} to {max(sizes):{form}}".replace("% to", " to").replace(
                "%", " points"
            )
        if exceptions:
            evidence += f". The rest, on {listed(exceptions)}, are reversed or too close to call"
        yield judged(f"{claim}.", supports, f"{evidence}.", section)


def historical(results: Results) -> Iterator[Finding]:
    """The claims on Table 11, in the corrected backtests."""
    funds, section = runs(results, "backtests"), "section 5.2"
    history = runs(results, "backtests", "history")
    least = {case: each["exposure"]["ex_post"].min() for case, each in history.items()}
    yield judged(
        "On history, the ex-post trigger keeps the fund invested.",
        [share > 0.01 for share in least.values()],
        f"Over {len(least)} backtests its lowest exposure is {min(least.values(), default=0):.1%}.",
        section,
    )

    crisis = {
        case: each.loc[_MARGINS].sort_values("margin")
        for case, each in funds.items()
        if case.period == "2007-2011"
    }
    totals = {case: each["total"].iloc[[0, -1]].tolist() for case, each in crisis.items()}
    pairs = [
        f"{signed(most, '.1%')} against {signed(other, '.1%')} on {case.phrase}"
        for case, (most, other) in totals.items()
    ]
    yield judged(
        "From 2007 to 2011, using more margin led to greater losses.",
        [most < other for most, other in totals.values()],
        f"Beside the fund that used least, the one that used most returns {listed(pairs)}.",
        section,
    )

    europe = [funds[case].loc[["ex_ante_rc", "ex_post_rc"]] for case in CASES[2:] if case in funds]
    yield judged(
        "On the EURO STOXX 50 the risk control releases much of the margin.",
        [bool(each["rc"].all()) for each in europe],
        f"In the corrected backtests it makes {sum(each['rc'].sum() for each in europe):.0f} releases.",
        section,
    )

    claim = "On the EURO STOXX 50 of 2017 to 2022 the risk control raises every performance ratio."
    mended = runs(results, "old_prices", "mended").get(CASES[-1])
    if (late := funds.get(CASES[-1])) is None or mended is None:
        yield untested(claim, section)
        return
    with_it, without, only = (
        signed(each, ".1%")
        for each in (*late["total"][["ex_post_rc", "ex_post"]], mended["total"]["ex_post_rc"])
    )
    evidence = (
        f"The ex-post fund returns {with_it} with it, and {without} without. With only the old price mended it "
        f"returns {only}, so the verdict turns on the print's other conventions."
    )
    yield judged(
        claim, [late[each]["ex_post_rc"] > late[each]["ex_post"] for each in _RATIOS], evidence, section
    )


@table("Paired tests", "Differences between the strategies, and their risks", data=SAMPLES)
def paired(results: Results, reading: Reading) -> Body:
    differences, risks, names = [], [], ("standard", *_MARGINS)
    for case, found in studies(results, reading).items():
        for measure in (*_RATIOS, "cash_lock", "margin", "total"):
            gaps = (found.estimate(name, measure, versus=other) for name, other in _PAIRS)
            differences.append(
                ((case.label, SHOWN[measure].label), [estimate_cell(gap, _format(measure)) for gap in gaps])
            )
        for measure in ("drawdown", "shortfall", "shortfall_size", "cash_lock", "exposure"):
            risks.append(
                ((case.label, SHOWN[measure].label), [measure_cell(found, each, measure) for each in names])
            )
    columns = [(f"Less {heading(other)}", heading(name)) for name, other in _PAIRS]
    caption = (
        "The baseline, on the paths of Tables 7 to 10. Cash lock is an exposure under 1% in the last week."
    )
    return Body(
        [panel(columns, differences, "Differences"), panel(map(heading, names), risks, "Risks")],
        caption=caption,
    )


def _format(measure: str) -> str:
    return ".3f" if SHOWN[measure].format == ".2f" else SHOWN[measure].format
