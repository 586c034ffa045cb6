"""The displays that read differently from what we derive."""

from cppilab.measures.estimate import Estimate
from cppilab.papers.mancinelli_review.settings import Simulated
from cppilab.papers.mancinelli_review.wording import UNITS, example_note, paths_note
from cppilab.report.cells import estimate_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results

_DISPLAYS = {
    "Equation 5": (
        "The guarantee is not discounted, and the cushion is G − PL·exp(−r(T − t)).",
        "V(t) = F₀·exp(rt) + C₀·(S(t)/S₀)^m·exp((1 − m)(r + mσ²/2)t), with the first cushion C₀ = V₀ − F₀.",
    ),
    "Equation 6": (
        "G is the initial capital here, and the guarantee in section 3.",
        "The same formula, once G is read as the capital: the guarantee plus C₀·exp((r + m(μ − r))T).",
    ),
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
    "Equation 25": ("It rests on s₂ = s₁ − σΔ.", "The same formula, with s₂ = s₁ − σ√Δ."),
}


def displays_table(results: Results) -> Table:
    """In words, then in numbers."""
    settings = results.settings("displays", Simulated)
    words = [Row(label=name, cells=[Cell(text=text) for text in texts]) for name, texts in _DISPLAYS.items()]
    numbers = [
        Row(
            label=str(name),
            cells=[
                *(Cell(value=found[column], format=".3%") for column in ("reads", "derived")),
                estimate_cell(Estimate(found["value"], found["error"]), ".3%"),
            ],
        )
        for name, found in results.experiment("displays")["displays"].iterrows()
    ]
    columns = [Column(label=label) for label in ("As it reads", "As we derive it", "Monte Carlo")]
    return Table(
        key="displays",
        label="Formulas",
        title="Where the displays differ from our derivations",
        caption="The second panel lets a simulation choose between the two. Δ is the time between trades.",
        panels=[
            Panel(title="In words", columns=columns[:2], rows=words),
            Panel(title="In numbers", columns=columns, rows=numbers),
        ],
        notes=[
            "To evaluate equation 5 we read G as the capital, and for the expected shortfall we restore E₂.",
            example_note(settings.example),
            paths_note(settings),
            UNITS,
        ],
    )
