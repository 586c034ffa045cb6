"""The review's formulas: those that we correct, and every closed form beside its simulation."""

import pandas as pd

from cppilab.measures.estimate import Estimate
from cppilab.papers.contents import Body, table
from cppilab.papers.exhibits import number, panel
from cppilab.papers.mancinelli_review.funds import example_note
from cppilab.papers.mancinelli_review.settings import Simulated
from cppilab.report.cells import estimate_cell
from cppilab.report.model import Cell
from cppilab.studies.results import Results

TOPICS = {
    "option-based": "§2 Option-based",
    "continuous": "§3.1 Continuous CPPI",
    "discrete": "§3.2 Gap risk",
    "tiny": "§3.2 Shortfall probability",
    "inverses": "§3.2 Terms that meet a probability",
    "paths": "§3.3 The asset",
    "jumps": "§3.3 Losses",
    "jump-limits": "§3.3 Multiples that meet a limit",
    "at-guarantee": "§5.1 Call at the guarantee",
    "any-strike": "§5.1 Puts",
    "fee-checks": "§5.1 Fair fees",
    "note-checks": "§5.2 Note",
}
_DISPLAYS = {
    "Equation 5": (
        "The guarantee is not discounted, and the cushion is G − PL·exp(−r(T − t)).",
        "V(t) = F₀·exp(rt) + C₀·(S(t)/S₀)^m·exp((1 − m)(r + mσ²/2)t), with C₀ = V₀ − F₀.",
    ),
    "Equation 6": ("G is the capital here, and the guarantee in section 3.", "We read it as the capital."),
    "Equations 8, 9 and 17": (
        "Cash earns no interest, and equation 9 stops at V ≤ G.",
        "The factor (m − 1)·exp(rΔ) of equation 20, and a stop at the floor of the day.",
    ),
    "Section 3.2, second E₁": (
        "E₁ is defined twice, and exp(−π/n) appears.",
        "E₂ = exp(rΔ)·[1 + m(exp((μ − r)Δ) − 1)] − E₁.",
    ),
    "Section 3.2, expected shortfall": (
        "The right side is the mean final value.",
        "−C₀·E₂·exp(−rΔ)·(exp(rT) − E₁ⁿ)/(1 − E₁·exp(−rΔ)), over the shortfall probability.",
    ),
    "Equation 19": ("The drift is r − σ/2.", "The drift is r − σ²/2."),
    "Equations 23 and 24": (
        "Today's amounts stand for expectations at maturity, and d₂ for s₂.",
        "Both carry a factor exp(rT), and the bracket is m·N(s₁) − (m − 1)·N(s₂).",
    ),
    "Equation 25": ("s₂ = s₁ − σΔ.", "s₂ = s₁ − σ√Δ."),
}


def all_checks(results: Results) -> pd.DataFrame:
    """Every experiment's checks, by topic. `distance` is in standard errors, and NaN where there is none."""
    frames = (results.experiment(name).get("checks") for name in results.inputs.experiments)
    found = pd.concat([frame for frame in frames if frame is not None], ignore_index=True)
    found = found.sort_values("topic", key=lambda topics: topics.map(list(TOPICS).index), kind="stable")
    return found.assign(distance=(found["value"] - found["exact"]) / found["error"].where(found["error"] > 0))


@table(
    "Formulas",
    "Where the displays differ from our derivations",
    "The second panel lets a simulation choose between the two. Δ is the time between trades. Our copy is a scan, so "
    "these need not be the author's own.",
)
def displays(results: Results) -> Body:
    words = [(name, [Cell(text=text) for text in texts]) for name, texts in _DISPLAYS.items()]
    numbers = [
        (
            str(name),
            [number(found[column], ".3%") for column in ("reads", "derived")]
            + [estimate_cell(Estimate(found["value"], found["error"]), ".3%")],
        )
        for name, found in results.experiment("displays")["displays"].iterrows()
    ]
    columns = ("As it reads", "As we derive it", "Monte Carlo")
    notes = [example_note(results.settings("displays", Simulated).example)]
    return Body([panel(columns[:2], words), panel(columns, numbers)], notes)


@table(
    "Closed forms",
    "Each closed form beside a simulation that does not use it",
    "Amounts are shares of the capital. Rare events are simulated by importance sampling. Puts are priced by backward "
    "induction, and losses under continuous trading by Fourier inversion. Where a row names a multiple or a number of "
    "trades, that is the answer to a limit, and the row measures it again.",
)
def checks(results: Results) -> Body:
    rows = []
    for each in all_checks(results).to_dict("records"):
        format = ".3%" if abs(each["exact"]) > 1e-4 else ".2e"
        cells = [number(each["exact"], format), estimate_cell(Estimate(each["value"], each["error"]), format)]
        cells.append(number(each["distance"], "+.1f") if each["error"] else Cell(text="no error"))
        rows.append(((TOPICS[each["topic"]], f"{each['case']}. {each['quantity']}"), cells))
    return Body([panel(["Closed form", "Monte Carlo", "Distance, in errors"], rows)])
