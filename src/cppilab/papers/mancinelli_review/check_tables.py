"""The tables that set a closed form beside its Monte Carlo estimate."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from cppilab.core.text import setting
from cppilab.measures.estimate import Estimate
from cppilab.papers.mancinelli_review.settings import (
    Continuous,
    Discrete,
    Hedging,
    JumpLosses,
    JumpPaths,
    Note,
    Options,
)
from cppilab.papers.mancinelli_review.wording import UNITS, example_note, jumps_note, model_notes, paths_note
from cppilab.report.cells import estimate_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results

_COLUMNS = [Column(label=label) for label in ("Closed form", "Monte Carlo", "Distance, in standard errors")]
_TILTED = "Each estimate is from a million simulated steps, by importance sampling."
_PRICED = "Prices are under the pricing measure, where the drift is the cash rate and jumps keep their law."


class _Layout(NamedTuple):
    label: str
    title: str
    caption: str
    format: str = ".3%"


_LAYOUTS = {
    "option-based": _Layout(
        "§2 Option-based",
        "A bond and calls",
        "The fund ends at the larger of the guarantee and its calls' share of the asset. Delta hedging copies it.",
    ),
    "continuous": _Layout(
        "§3.1 Moments",
        "The final value of continuous CPPI",
        "The multiple raises the mean slowly and the spread fast. The simulated fund trades at every step.",
    ),
    "discrete": _Layout(
        "§3.2 Gap risk",
        "Shortfalls of CPPI that trades at intervals",
        "The local probability is that of one step. The expected shortfall is the mean loss if there is one, and "
        "the expected loss is its mean over all paths.",
        ".4%",
    ),
    "tiny": _Layout(
        "§3.2 Rare gaps",
        "The shortfall probability, however small",
        "Importance sampling checks probabilities that no plain simulation could see.",
        ".3e",
    ),
    "inverses": _Layout(
        "§3.2 Targets",
        "The terms that meet a shortfall probability",
        "Each row names an answer, and gives the shortfall probability at it. Trades come in whole numbers, so "
        "theirs lies under the target.",
        ".3e",
    ),
    "paths": _Layout(
        "§3.3 Models",
        "The asset under jumps and stochastic volatility",
        "The drift includes the jumps, so they leave the mean price alone and lower the mean log return.",
        ".2%",
    ),
    "jumps": _Layout(
        "§3.3 Losses",
        "Losses of continuous CPPI under jumps",
        "After Cont and Tankov (2009). A loss is the amount missing from the guarantee at maturity. The value at "
        "risk comes from Fourier inversion.",
    ),
    "jump-limits": _Layout(
        "§3.3 Limits",
        "The largest multiple that meets a limit",
        "Each row names the measure that is limited and the multiple found. Fresh paths then measure it again.",
    ),
    "at-guarantee": _Layout(
        "§5.1 Closed form",
        "The call struck at the guarantee",
        "Equation 25 and its derivatives, for a capital of 1. The call is linear in the fund's value, so its "
        "gamma is 0.",
        ".5f",
    ),
    "any-strike": _Layout(
        "§5.1 Any strike",
        "Puts at other strikes",
        "The first column is backward induction where the fund trades at intervals, and Fourier inversion where "
        "it trades continuously. Put-call parity gives the calls.",
        ".4%",
    ),
    "fee-checks": _Layout(
        "§5.1 Fair fees",
        "Each fee against the shortfalls that it pays for",
        "The closed form is the fee's worth today. The simulation prices the shortfalls of a fund that pays it.",
        ".4%",
    ),
    "note-checks": _Layout(
        "§5.2 Limit",
        "The call on a fund that is always fully invested",
        "At a minimum exposure of 100% the fund is the asset, whose call has Merton's (1976) closed form.",
    ),
}


def all_checks(results: Results) -> pd.DataFrame:
    """Every experiment's checks, with the `label` of their table. `distance` is NaN where there is no error."""
    frames = (results.experiment(name).get("checks") for name in results.inputs.experiments)
    checks = pd.concat([frame for frame in frames if frame is not None], ignore_index=True)
    return checks.assign(
        distance=(checks["value"] - checks["exact"]) / checks["error"].where(checks["error"] > 0),
        label=[_LAYOUTS[table].label for table in checks["table"]],
    )


def check_tables(results: Results) -> Iterator[Table]:
    """One table for each kind of check."""
    checks, notes = all_checks(results), _notes(results)
    for key, layout in _LAYOUTS.items():
        rows = [
            Row(
                label=check["quantity"],
                group=check["case"],
                cells=[
                    Cell(value=check["exact"], format=layout.format),
                    estimate_cell(Estimate(check["value"], check["error"]), layout.format),
                    Cell(value=check["distance"], format="+.1f") if check["error"] else Cell(text="no error"),
                ],
            )
            for check in checks[checks["table"] == key].to_dict("records")
        ]
        yield Table(
            key=key,
            label=layout.label,
            title=layout.title,
            caption=layout.caption,
            panels=[Panel(columns=_COLUMNS, rows=rows)] if rows else [],
            notes=notes[key],
        )


def priced_notes(settings: Options | Hedging | Note) -> list[str]:
    """What every exhibit of section 5 rests on."""
    return [example_note(settings.example), jumps_note(settings.jumps), _PRICED]


def _notes(results: Results) -> dict[str, list[str]]:
    continuous, discrete = results.settings("continuous", Continuous), results.settings("discrete", Discrete)
    paths, losses = results.settings("jump_paths", JumpPaths), results.settings("jump_losses", JumpLosses)
    options, hedging = results.settings("options", Options), results.settings("hedging", Hedging)
    note, calls = results.settings("note", Note), results.experiment("continuous")["option"]["calls"].iloc[0]
    diffusion = [example_note(continuous.example), paths_note(continuous), UNITS]
    rare = [example_note(discrete.example), _TILTED]
    jumps = [
        example_note(losses.example),
        *map(jumps_note, losses.jumps),
        f"{losses.paths:,} simulated paths, which go from jump to jump with no time step. {UNITS}",
    ]
    limits = (f"{target.replace('_', ' ')} {setting(limit)}" for target, limit in losses.limits.items())
    clustered = "Clustered jumps come at their usual rate times the variance over its long-run level."
    fee_paths = hedging.model_copy(update={"paths": hedging.fee_paths})
    return {
        "option-based": [
            f"The money left after the bond buys calls on {calls:.2%} of the asset.",
            *diffusion,
        ],
        "continuous": diffusion,
        "discrete": [example_note(discrete.example), f"{discrete.paths:,} simulated paths. {UNITS}"],
        "tiny": rare,
        "inverses": rare,
        "paths": [*model_notes(*paths.models), paths_note(paths)],
        "jumps": list(dict.fromkeys([*jumps, clustered, *model_notes(losses.clustered)])),
        "jump-limits": [f"The limits: {', '.join(limits)}.", *jumps],
        "at-guarantee": [*priced_notes(options), paths_note(options)],
        "any-strike": [*priced_notes(options), paths_note(options), UNITS],
        "fee-checks": [*priced_notes(hedging), paths_note(fee_paths), UNITS],
        "note-checks": [*priced_notes(note), paths_note(note), UNITS],
    }
