"""The chapter's text, and the order of its exhibits."""

from cppilab.core.text import counted, setting
from cppilab.report.model import Chapter, Finding, Section
from cppilab.studies.results import Results
from cppilab.study_chapter.answers import findings
from cppilab.study_chapter.design import Design, subject
from cppilab.study_chapter.words import life

_TERMS = Section(title="What was studied", exhibits=["terms", "data"])


def outline(results: Results) -> Chapter:
    """The chapter without its exhibits."""
    name, study, samples = subject(results)
    prices, found, count = results.inputs.samples[name], results.study(name), len(study.strategies)
    if found is None:
        summary, sections = "Nothing could be simulated.", []
        claim = "There is no answer yet, because the study has no data."
        answers = [Finding(claim=claim, verdict="answer", evidence=results.missing(*samples))]
    else:
        design, compared = Design(found), f"{count} strategies" if count > 1 else "One strategy"
        summary = (
            f"{compared} on {study.paths:,} simulated futures, under {counted(len(study.models), 'path model')}. "
            "The history is that of "
            f"{prices.first} to {prices.last}{'' if prices.complete else ', only part of the period asked for'}."
        )
        answers, sections = findings(design, prices), _sections(design)
    return Chapter(
        key=results.inputs.key,
        kind="study",
        title=study.title or name,
        subtitle=f"{prices.name}: {setting(study.guarantee)} of the capital guaranteed after {life(study)}",
        summary=summary,
        findings=answers,
        sections=[*sections, _TERMS],
    )


def _sections(design: Design) -> list[Section]:
    return [
        Section(
            title="Which strategy to run",
            text=[
                "An insured fund splits its value between the risky asset and cash. Its floor is the amount that, "
                "left in cash, would pay the guarantee at maturity. A fall too sudden to trade out of can take "
                "the fund through the floor: that is gap risk. A fund that ends under its guarantee has a shortfall.",
                "A path model is one way to draw possible futures for the asset. A strategy qualifies if the whole "
                f"95% interval of its chance of a shortfall is under your limit of {setting(design.limit)} under "
                "every path model. Of those that qualify, the answer is the one with the highest expected return "
                "under the first model. Intervals cover the simulation's error, not that of the models: the "
                "future may be unlike all of them.",
            ],
            exhibits=["shortfall-risk", "comparison", "final-values", "models"],
        ),
        Section(
            title="How much risk to take",
            text=[
                "CPPI invests a multiple of the cushion, which is the value above the floor. With a multiple of 5, "
                "a fall of a fifth between two trades takes the whole cushion."
            ],
            exhibits=[
                *(["multiples"] if design.limits[0] else []),
                "frontier",
                *(["grid"] if design.study.grid else []),
            ],
        ),
        Section(
            title="What history says",
            text=[
                "Each strategy is launched on every date from which it can reach maturity, and decides only on "
                "what was known at the time."
            ],
            exhibits=["start-dates", "backtests", "worst-starts"] if design.history[0] else ["backtests"],
        ),
        Section(title="The path models", exhibits=["fits"]),
    ]
