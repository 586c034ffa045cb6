"""The line that each strategy keeps throughout the chapter."""

from cppilab.papers.benameur_prigent_2014.names import strategy_label
from cppilab.papers.benameur_prigent_2014.settings import History
from cppilab.papers.readings import READINGS
from cppilab.report.style import Style, distinct_styles
from cppilab.strategies.strategy import Strategy
from cppilab.studies.results import Results

_PRESETS = {
    "constant": "standard",
    "quantile": "quantile_multiple",
    "min_shortfall": "min_shortfall_multiple",
}


class Lines:
    """Call it with a strategy for its style and label, which do not depend on the guarantee."""

    def __init__(self, results: Results) -> None:
        history, presets = results.settings("history", History), {}
        for reading in READINGS:
            simulated = results.inputs.studies[reading].study.at({})
            on_history = history.build(history.strategies, reading)
            for strategy in (
                *on_history.values(),
                *simulated.values(),
                *history.build(history.traced, reading).values(),
            ):
                presets[strategy_label(strategy)] = _PRESETS.get(
                    strategy.multiple_rule, strategy.multiple_rule
                )
        self._styles = dict(zip(presets, distinct_styles(list(presets.values())), strict=True))

    def __call__(self, strategy: Strategy) -> Style:
        label = strategy_label(strategy)
        return {**self._styles[label], "label": label}
