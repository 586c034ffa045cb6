"""The chapter's text, and the order of its exhibits."""

from cppilab.papers.pluzanski_prigent_2023.conclusions import findings
from cppilab.papers.readings import EXPLANATION, both
from cppilab.report.model import Chapter, Section
from cppilab.studies.results import Results


def outline(results: Results) -> Chapter:
    """The chapter without its exhibits."""
    return Chapter(
        key=results.inputs.key,
        kind="paper",
        title="Pluzanski and Prigent (2023)",
        subtitle=(
            "Risk management of margin based portfolio strategies for dynamic portfolio insurance with minimum "
            "market exposure"
        ),
        summary="Tables 1 to 11 and Figures 1 to 6: CPPI that releases a margin to stay invested.",
        departure=(
            "Tables 7 to 10 agree only if log returns are compounded as simple ones, which lowers returns, and the "
            "quantile's window is the block length."
        ),
        findings=findings(results),
        sections=[
            Section(
                title="The strategies",
                text=[
                    "A margin is a reserve between the guarantee and the floor. The ex-ante strategy releases it "
                    "when the cushion is gone or is forecast to go, and the ex-post strategy when the exposure "
                    "falls to a trigger. Where a gap is forecast, the risk control (RC) sets the new floor.",
                    EXPLANATION,
                ],
                exhibits=["table-1"],
            ),
            Section(title="The markets", exhibits=["figure-1", *both("table-2", "table-3", "table-4")]),
            Section(
                title="Simulations",
                text=[
                    "The printed tables come out when log returns are compounded as if they were simple, and the "
                    "quantile's window is the block length. The text describes simple returns and a window of "
                    "two years. The first convention lowers every return by about half its variance, so the two "
                    "readings differ widely.",
                ],
                exhibits=[
                    "table-5",
                    "table-6",
                    *both("figure-2", "figure-3", "table-7", "table-8", "table-9", "table-10"),
                ],
            ),
            Section(title="Backtests", exhibits=both("figure-4", "figure-5", "table-11")),
            Section(
                title="Do the conclusions hold?",
                text=[
                    "The standard strategy starts with the lower floor, so it also starts with more exposure. "
                    "The intervals cover the simulation's error, and not the luck of the historical sample."
                ],
                exhibits=both("paired-tests", "risks"),
            ),
            Section(title="Appendix", exhibits=["figure-6"]),
        ],
    )
