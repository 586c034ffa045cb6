"""What `cppilab design` prints."""

from textwrap import fill

from pydantic import TypeAdapter

from cppilab.api.design import Design, design
from cppilab.cli.funding import load_terms, tell_notes
from cppilab.cli.inputs import Typed, parameters
from cppilab.cli.terminal import show_rows, working
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME
from cppilab.core.text import counted, setting
from cppilab.strategies.presets import build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.studies.search import MULTIPLES, at_multiple
from cppilab.study_chapter.words import description


def show_design(typed: Typed) -> None:
    preset, values = typed["strategy"], parameters(typed)
    strategy = build_strategy(preset, values)
    if typed["horizon"] is None:
        raise InputError("give --horizon, the fund's life in years, such as --horizon 5")
    terms = {key: typed[key] for key in ("horizon", "limit", "start", "end", "frequency", "paths", "seed")}
    prices, keywords = load_terms(typed, rate_required=True)
    with working("Simulating"):
        found = design(prices, preset, **keywords, **terms, **values)
    if typed["json"]:
        tell_notes(found.notes, keywords)
        print(TypeAdapter(Design).dump_json(found, indent=2).decode())
    else:
        tell_notes(found.notes[found.vetoed :], keywords)  # The note on a veto opens the answer.
        show_rows(_answer(found, preset, strategy), _rows(found, STEP_NAME[typed["frequency"]]))


def _answer(found: Design, preset: str, strategy: Strategy) -> str:
    under = f"a chance of failure under {setting(found.limit)}"
    if found.multiple:
        verdict = f"Recommended: a multiple of up to {found.multiple:g}, for {under}."
    elif found.recommended:
        verdict = f"Recommended: the fund has {under}."
    else:
        verdict = f"Not recommended: the fund is not shown to have {under}."
    lines = (
        *found.notes[: found.vetoed],
        verdict,
        description(preset, at_multiple(strategy, found.multiple or MULTIPLES[0]), {"guarantee": None}),
        f"Launched on {found.date} for {counted(found.years, 'year')}. {found.rates}",
    )
    return "\n".join(fill(line, 100) for line in lines)


def _rows(found: Design, step: str) -> list[tuple[str, str]]:
    def shown(name: str, unit: float = 1) -> str:
        return f"{getattr(found, name) / unit:z.2%} ± {found.errors[name] / unit:.2%}"

    seen = f"{shown('failure')} on" if found.failure else "none seen in"
    rows = [("Chance of failure", f"{seen} {found.paths:,} paths of the tail model")]
    if found.failure_size is not None:
        base = "the capital" if found.paid_in == 1 else "the money paid in"
        rows.append(("Mean size of a failure", f"{shown('failure_size', found.paid_in)} of {base}"))
    rows += [
        ("Median return a year", f"{shown('median_return')} (the safe asset: {found.safe_return:z.2%})"),
        ("Mean return a year", shown("mean_return")),
        ("Mean exposure", f"{found.exposure:.0%}"),
        ("Fall that it survives", "any" if found.fall is None else f"up to {found.fall:.1%} in one {step}"),
    ]
    if past := found.history:
        periods = counted(past.periods, "independent period")
        rows.append(("Past starts that failed", f"{past.failures:,} of {past.starts:,} ({periods})"))
    return rows
