"""Sections 3.2 and 3.3: the distribution of the final value. Figure 5, Table 2, and the multiple it implies."""

import numpy as np

from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.papers.lacoste_longin.funds import (
    ASSET,
    MEASURES,
    METHODS,
    PAPER,
    PRINTED,
    PRINTED_PATHS,
    UNLIMITED,
    estimates,
    terms_notes,
    variants,
)
from cppilab.papers.lacoste_longin.payoffs import fund_lines
from cppilab.papers.lacoste_longin.settings import FinalValues
from cppilab.papers.printed import Judge, printed_values
from cppilab.report.cells import p_value_cell
from cppilab.report.figures import legend, new_figure
from cppilab.report.model import Cell, JointTest
from cppilab.report.style import line_style
from cppilab.studies.results import Results

_JUDGE = Judge(PAPER, "table-2")
_RAREST = 5e-4


@figure(
    "Figure 5",
    "Distribution of the final value",
    "The option funds pile up on the guarantee and on their caps, which the dots mark. The cushion funds gather "
    "just above the guarantee, and a tight limit adds a second hump.",
)
def histogram(results: Results) -> Body:
    settings = results.settings("final_values", FinalValues)
    shares = results.experiment("final_values")["histogram"].set_index("edge")
    width = shares.index[1] - shares.index[0]
    shares.index += width / 2
    canvas, panels = new_figure(1, 2, height=3, sharex=True, sharey=True)
    for letter, axes, method in zip("AB", panels, METHODS, strict=True):
        axes.plot(shares[ASSET], label="Asset", linewidth=1, **line_style("asset"))
        for fund, style in reversed(fund_lines(settings, method).items()):
            line = shares[fund.key][shares[fund.key] > 0]
            capped = method == "option" and fund.limit < np.inf
            axes.plot(line, linewidth=1.2, marker="o" * capped, markevery=[-1], **style)
        name = "Share of paths, log scale" * (letter == "A")
        dress(axes, f"{letter}. {METHODS[method]}", "Final value, of the capital", name, "x", yscale="log")
        axes.set(xlim=(0.6 * settings.guarantee, 2.4 * settings.guarantee), ylim=(_RAREST, 1))
    legend(canvas)
    error = 0.5 / np.sqrt(settings.repeats * PRINTED_PATHS)
    return Body(
        canvas, [*terms_notes(settings), f"Bins are {width:.0%} wide. No standard error exceeds {error:.2%}."]
    )


@table("Table 2", "Statistics of the final value")
def statistics(results: Results) -> Body:
    settings, frames = results.settings("final_values", FinalValues), results.experiment("final_values")
    found, kurtoses = estimates(frames["measures"]), frames["kurtosis"]["value"]
    unknowable = (
        f"No sample of {PRINTED_PATHS:,} paths can estimate this kurtosis: ours give {kurtoses.min():,.0f} to "
        f"{kurtoses.max():,.0f}. We show the closed form."
    )

    def cell(fund: str, name: str) -> Cell:
        key, estimate = f"{fund}/{name}", found[fund, settings.multiple, name]
        if (fund, name) == (UNLIMITED.key, "excess_kurt"):
            return _JUDGE.computed(key, estimate.value, ",.0f", unknowable)
        terms = MEASURES[name].format, settings.repeats * PRINTED_PATHS, PRINTED_PATHS
        return _JUDGE.simulated(key, estimate, *terms, worth="fitted" if fund.startswith("cushion") else None)

    groups = {"A. Risky asset": {ASSET: "Asset"}}
    for letter, method in zip("BC", METHODS, strict=True):
        groups[f"{letter}. {METHODS[method]}"] = {fund.key: fund.label for fund in variants(settings, method)}
    rows = [
        ((group, label), [cell(fund, name) for name in PRINTED])
        for group, funds in groups.items()
        for fund, label in funds.items()
    ]
    caption = "The multiple is fitted to panel C, so agreement there is weaker evidence than in A and B."
    test = joint_tests(results)[settings.multiple]
    caption += (
        f" Taken together, {test.cells} means and deviations differ from the print by "
        f"{'more' if test.p_value < 0.05 else 'no more'} than sampling error explains (χ² = {test.statistic:,.0f})."
    )
    binned = "Every printed quantile is an even percentage, so we infer that they were read from bins 2 points wide."
    return Body(
        [panel([MEASURES[name].label for name in PRINTED], rows)], [*terms_notes(settings), binned], caption
    )


@table("Multiple", "Which multiple gives Table 2?")
def multiple(results: Results) -> Body:
    tests = {f"All panels, m = {m:g}": test for m, test in joint_tests(results).items()}
    tests["Panels A and B, which need no multiple"] = next(iter(joint_tests(results, "cushion").values()))
    rows = [
        (name, [number(test.cells, ".0f"), number(test.statistic, ",.0f"), p_value_cell(test.p_value)])
        for name, test in tests.items()
    ]
    caption = (
        "The printed means and deviations, tested at once with their correlations; the lowest χ² fits best. The "
        "funds share their paths, so the test sees small differences between them, and what remains is unexplained. "
        "The kurtoses, the binned quantiles and the fund with b = ∞ are left out, as their errors are far from normal."
    )
    notes = terms_notes(results.settings("final_values", FinalValues))
    return Body([panel(["Cells", "χ²", "p-value"], rows)], notes, caption)


def joint_tests(results: Results, *without: str) -> dict[float, JointTest]:
    """For each multiple, the test of Table 2's means and deviations, `without` those of some methods."""
    paths = results.settings("final_values", FinalValues).repeats * PRINTED_PATHS
    frames, tests = results.experiment("final_values"), {}
    found = estimates(frames["measures"])
    for m in frames["covariance"]["multiple"].unique():
        covariance = frames["covariance"].query("multiple == @m").drop(columns="multiple")
        covariance.index = covariance.columns
        cells = [name for name in covariance.columns if (PAPER, "table-2", name) in printed_values()]
        cells = [name for name in cells if not name.startswith(without)]
        values = np.array(
            [found[fund, m, name].value for fund, name in (cell.rsplit("/", 1) for cell in cells)]
        )
        tests[float(m)] = _JUDGE.jointly(
            cells, values, covariance.loc[cells, cells].to_numpy(), paths, PRINTED_PATHS
        )
    return tests
