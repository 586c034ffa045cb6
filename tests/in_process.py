"""The workflow's jobs, run in this process. It spares a test of many jobs their start-up time."""

import contextlib
import re
from importlib import import_module
from pathlib import Path

from cppilab.pipeline import layout
from cppilab.pipeline.workflow import Workflow

OUTPUTS = {
    "cut_samples": [layout.INDEX],
    "describe_returns": [layout.STATISTICS],
    "estimate_block_length": [layout.BLOCK_LENGTHS],
    "fit_model": [layout.FIT],
    "fit_forecaster": [layout.FORECASTER],
    "draw_paths": [layout.PATHS],
    "simulate": [layout.MOMENTS, layout.FINALS],
    "simulate_limits": [layout.LIMITS],
    "aggregate_study": [layout.SUMMARY],
    "backtest_starts": [layout.BACKTESTS],
    "run_experiment": [layout.EXPERIMENT],
    "make_tables": [layout.TABLES],
    "draw_figures": [layout.FIGURES],
    "render_report": [layout.REPORT, layout.LATEX, layout.SCORECARD, layout.DIGEST],
}
_WILDCARDS = {name: f"(?P<{name}>{layout.SLUG})" for name in layout.WILDCARDS}


def build(project, config, target=layout.REPORT):
    """Write `config` into the project, and make `target` with all that it lacks."""
    (project / "config").mkdir(parents=True, exist_ok=True)
    (project / "config/config.yaml").write_text(config, encoding="utf-8")
    with contextlib.chdir(project):
        flow = Workflow({}, lambda: layout.INDEX, main=False)
        for file in (layout.INDEX, target):
            _make(flow, file)
    return project / target


def _make(flow, file):
    if Path(file).exists():
        return
    rule, wildcards = next(
        (rule, match.groupdict())
        for rule, patterns in OUTPUTS.items()
        for pattern in patterns
        if (match := re.fullmatch(pattern.format(**_WILDCARDS), file))
    )
    for needed in flow.inputs(rule)(wildcards):
        _make(flow, needed)
    job = getattr(import_module(f"cppilab.pipeline.jobs.{rule}"), rule)
    task = job.__annotations__["task"].model_validate_json(flow.task(rule)(wildcards))
    job(task, *(Path(pattern.format(**wildcards)) for pattern in OUTPUTS[rule]))
