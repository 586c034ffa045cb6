"""The simulated final values, in numbers."""

from cppilab.measures.distribution import quantile
from cppilab.papers.benameur_prigent_2014.names import CAPITAL, guarantee_label, strategy_label, study_notes
from cppilab.papers.readings import Reading
from cppilab.report.cells import estimate_cell, measure_cell
from cppilab.report.model import Column, Panel, Row, Table
from cppilab.strategies.strategy import Strategy
from cppilab.studies.results import Results

_LEVELS = {"5%": 0.05, "Median": 0.5, "95%": 0.95}
_EVENTS = {"shortfall": "Shortfall", "cash_lock": "Cash lock"}


def outcome_table(results: Results, reading: Reading) -> Table:
    """Quantiles and risks of every simulated fund."""
    panels, notes = [], []
    if found := results.study(reading):
        finals, strategies = CAPITAL * found.finals(), found.study.at({})
        rows = [
            Row(
                label=strategy_label(strategy),
                group=guarantee_label(strategy.guarantee),
                cells=[
                    *(
                        estimate_cell(quantile(finals[name].to_numpy(), level), ".1f")
                        for level in _LEVELS.values()
                    ),
                    *(measure_cell(found, name, event) for event in _EVENTS),
                ],
            )
            for name, strategy in sorted(strategies.items(), key=lambda item: _place(item[1]))
        ]
        columns = [Column(label=label, group="Final value") for label in _LEVELS]
        columns += [Column(label=label, group="Probability") for label in _EVENTS.values()]
        panels, notes = [Panel(columns=columns, rows=rows)], study_notes(results, reading, found, strategies)
    return Table(
        key=f"final-values-{reading}",
        label="Final values",
        title=f"The simulated funds at maturity, from a capital of {CAPITAL}",
        caption=(
            "A shortfall is ending under the guarantee; cash lock is an exposure under 1% in the last week. Means "
            "are left out, because a few paths decide them when the exposure has no limit."
        ),
        reading=reading,
        panels=panels,
        notes=notes,
        missing=results.missing(reading),
    )


def _place(strategy: Strategy) -> tuple[float, bool, str, str, float]:
    rule = strategy.multiple_rule
    return -strategy.guarantee, rule == "min_shortfall", rule, strategy.keep_base, strategy.keep
