"""The paper's conclusions, tested in the `described` reading."""

from collections.abc import Sequence
from functools import partial

from cppilab.core.text import listed
from cppilab.measures.estimate import Estimate
from cppilab.papers.claims import Claim, Test, signed
from cppilab.papers.contents import Body, table
from cppilab.papers.exhibits import panel
from cppilab.papers.pluzanski_prigent_2023.backtests import runs
from cppilab.papers.pluzanski_prigent_2023.markets import SAMPLES
from cppilab.papers.pluzanski_prigent_2023.settings import CASES, MARKETS, MEASURES
from cppilab.papers.pluzanski_prigent_2023.simulations import heading, studies
from cppilab.papers.readings import Reading
from cppilab.report.cells import SHOWN, estimate_cell, measure_cell
from cppilab.studies.results import Results

_MARGINS = ["ex_ante_rc", "ex_post", "ex_post_rc"]
_PAIRS = [*((name, "standard") for name in _MARGINS), ("ex_post", "ex_ante_rc")]
_RATIOS = MEASURES[5:]


def _paired(
    clause: str,
    pairs: Sequence[tuple[str, str]],
    measures: Sequence[str],
    sign: int,
    results: Results,
    tied: bool = False,
) -> Test:
    """Test that the baseline's differences have that sign, with 95% confidence. If `tied`, not the other one."""
    supports, sizes, exceptions = [], [], []
    for case, found in studies(results, "described").items():
        gaps = [found.estimate(name, each, versus=other) for name, other in pairs for each in measures]
        clear = [Estimate(sign * value, error).interval()[tied] > 0 for value, error in gaps]
        supports += clear
        sizes += [abs(gap.value) for gap, holds in zip(gaps, clear, strict=True) if holds]
        exceptions += [case.phrase] * (not all(clear))
    evidence = f"{clause} in {len(sizes)} of {len(supports)} comparisons at the baseline"
    if sizes and not tied:
        least, most = (format(pick(sizes), _format(measures[0])) for pick in (min, max))
        evidence += f", by {least.removesuffix('%')} to {most.replace('%', ' points')}"
    return supports, evidence + (f", but not always on {listed(exceptions)}." if exceptions else ".")


def _invested(results: Results) -> Test:
    least = [each["exposure"]["ex_post"].min() for each in runs(results, "backtests", "history").values()]
    evidence = f"In {len(least)} corrected backtests its lowest exposure is {min(least, default=0):.1%}."
    return [share > 0.01 for share in least], evidence


def _losses(results: Results) -> Test:
    totals = {
        MARKETS[case.market]: funds.loc[_MARGINS].sort_values("margin")["total"].iloc[[0, -1]].tolist()
        for case, funds in runs(results, "backtests").items()
        if case.period == CASES[0].period
    }
    pairs = [
        f"{signed(a, '.1%')} and {signed(b, '.1%')} on the {market}" for market, (a, b) in totals.items()
    ]
    evidence = f"The funds that used most and least return {'; '.join(pairs)}."
    return [most < least for most, least in totals.values()], evidence


def _releases(results: Results) -> Test:
    acts, mended = (
        [
            funds["rc"][name] > 0
            for case, funds in runs(results, *source).items()
            if case.market == "sx5e"
            for name in ("ex_ante_rc", "ex_post_rc")
        ]
        for source in (["backtests"], ["old_prices", "mended"])
    )
    return acts, (
        f"It acts in {sum(acts) or 'none'} of the {len(acts)} corrected funds that have it, and in "
        f"{sum(mended) or 'none'} with only the old price mended."
    )


def _ratios(results: Results) -> Test:
    funds, mended = (
        runs(results, *each).get(CASES[-1]) for each in (["backtests"], ["old_prices", "mended"])
    )
    if funds is None or mended is None:
        return [], ""
    totals = [*funds["total"][["ex_post_rc", "ex_post"]], mended["total"]["ex_post_rc"]]
    evidence = (
        "The ex-post fund returns {} with it and {} without. With only the old price mended it returns {}, "
        "so the verdict turns on the print's other conventions."
    ).format(*(signed(total, ".1%") for total in totals))
    return [funds[each]["ex_post_rc"] > funds[each]["ex_post"] for each in _RATIOS], evidence


CLAIMS = [
    Claim(
        "The ex-post trigger reduces cash lock.",
        "section 6",
        partial(_paired, "Cash lock is rarer than in standard CPPI", _PAIRS[1:3], ["cash_lock"], -1),
        main="the fall in cash lock",
    ),
    Claim(
        "Margins raise the Omega ratio at the cash rate and at 0%.",
        "sections 5.1 and 6",
        partial(_paired, "The ratio rises", _PAIRS[:3], _RATIOS[1:3], 1),
        main="the gain in Omega ratio",
    ),
    Claim(
        "Ex-post has higher Omega ratios than ex-ante.",
        "section 5.1",
        partial(_paired, "It is ahead", _PAIRS[3:], _RATIOS[1:], 1),
    ),
    Claim(
        "Ex-ante uses less of its margin than ex-post.",
        "section 5.1",
        partial(_paired, "It ends with more margin", _PAIRS[3:], ["margin"], -1),
    ),
    Claim(
        "Standard CPPI has the higher Omega ratio at 5% and 10%.",
        "section 5.1",
        partial(_paired, "It is ahead", _PAIRS[:3], _RATIOS[3:], -1),
    ),
    Claim(
        "Standard CPPI has a Sharpe ratio as high as any.",
        "section 5.1",
        partial(_paired, "It is ahead, or too close to call,", _PAIRS[:3], _RATIOS[:1], -1, tied=True),
    ),
    Claim("On history, the ex-post trigger keeps the fund invested.", "section 5.2", _invested),
    Claim("From 2007 to 2011, using more margin led to greater losses.", "section 5.2", _losses),
    Claim("On the EURO STOXX 50 the risk control releases margin.", "section 5.2", _releases),
    Claim("There, from 2017 to 2022, it raises every performance ratio.", "section 5.2", _ratios),
]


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
    columns = [(f"Against {heading(other)}", heading(name)) for name, other in _PAIRS]
    caption = (
        "The baseline, on the paths of Tables 7 to 10. Cash lock is an exposure under 1% in the last week."
    )
    return Body(
        [panel(columns, differences, "Differences"), panel(map(heading, names), risks, "Risks")],
        caption=caption,
    )


def _format(measure: str) -> str:
    return ".3f" if SHOWN[measure].format == ".2f" else SHOWN[measure].format
