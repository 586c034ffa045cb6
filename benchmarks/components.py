"""What feeds a simulation, and the costlier strategies, a block at a time as the workflow runs them."""

from collections.abc import Callable

from benchmarks.timing import PATHS, SEED, TERMS, history, nanoseconds
from cppilab.core.arrays import Floats
from cppilab.engine.run import run
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.forecasts.spec import Field, ForecasterName
from cppilab.models.fitting import fit_model
from cppilab.models.spec import BLOCK, CircularBootstrapSpec, GarchSpec, ModelSpec
from cppilab.models.streams import draw_block
from cppilab.strategies.presets import build_strategy

_WINDOW = 104
_BLOCKS = -(-PATHS // BLOCK)


def measure() -> dict[str, float]:
    """Nanoseconds for one path and one step."""
    sample = history()
    egarch = GarchSpec(volatility="egarch", lags=1)
    model = fit_model(egarch, sample, 52).model
    blocks = [draw_block(model, SEED, block, _WINDOW + TERMS.steps) for block in range(_BLOCKS)]
    fields: list[Field] = ["quantile", "mean", "volatility"]
    outlook = fit_forecaster("egarch", sample, 0.01, _WINDOW).forecaster
    forecasts = [outlook.forecast(block, _WINDOW, fields) for block in blocks]

    def on_blocks(work: Callable[[int, Floats], object]) -> Callable[[], None]:
        def case() -> None:
            for number, block in enumerate(blocks):
                work(number, block)

        return case

    def paths(spec: ModelSpec) -> Callable[[], None]:
        fitted = fit_model(spec, sample, 52).model
        return on_blocks(lambda number, _: draw_block(fitted, SEED, number, TERMS.steps))

    def forecast(name: ForecasterName, level: float) -> Callable[[], None]:
        forecaster = fit_forecaster(name, sample, level, _WINDOW).forecaster
        return on_blocks(lambda _, block: forecaster.forecast(block, _WINDOW, ["quantile"]))

    def fund(preset: str, **overrides: float) -> Callable[[], None]:
        strategy = build_strategy(preset, overrides)
        return on_blocks(lambda number, block: run(strategy, block[_WINDOW:], TERMS, forecasts[number]))

    cases = {
        "bootstrap_paths": paths(CircularBootstrapSpec(block=17)),
        "garch_paths": paths(GarchSpec()),
        "egarch_paths": paths(egarch),
        "rolling_quantile_1%": forecast("historical", 0.01),
        "rolling_quantile_10%": forecast("historical", 0.1),
        "egarch_forecast": forecast("egarch", 0.01),
        "ex_post_rc": fund("ex_post_rc"),
        "ex_post_with_costs": fund("ex_post", trading_cost=0.001, fee=0.01),
        "quantile_multiple": fund("quantile_multiple"),
        "shortfall_multiple": fund("min_shortfall_multiple"),
    }
    return {name: time * PATHS / (_BLOCKS * BLOCK) for name, time in nanoseconds(cases, rounds=5).items()}
