"""The arguments of one call of Snakemake: the user's own, over the shipped defaults."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from pathlib import Path
from typing import Any, NamedTuple

from snakemake.cli import get_argument_parser, parse_args

from cppilab.core.errors import InputError
from cppilab.core.spec import suggest
from cppilab.pipeline.shipped import shipped

_DEFAULT = "profiles/default"


class Invocation(NamedTuple):
    """What to pass to Snakemake, and what it will make of it."""

    arguments: list[str]
    project: Path
    dry: bool
    verbose: bool
    """Whether the user has asked for Snakemake's own output."""


def invocation(typed: list[str]) -> Invocation:
    """Add the Snakefile and the defaults. Of several profiles the later wins, so the shipped one comes first."""
    with _quiet_parser():
        asked = get_argument_parser().parse_args(typed)
    profiles = [str(shipped(_DEFAULT))]
    if asked.profile == ["none"]:
        profiles = []
    elif asked.profile == [os.environ.get("SNAKEMAKE_PROFILE")]:  # Our --profile would hide the variable.
        profiles += asked.profile
    targets = typed.index("--") if "--" in typed else len(typed)
    arguments = [
        f"--snakefile={shipped('Snakefile')}",
        *(word for profile in profiles for word in ("--profile", profile)),
        *typed[:targets],
        *("--workflow-profile", _workflow_profile(asked.workflow_profile, bool(profiles))),
        *typed[targets:],
    ]
    with _quiet_parser():
        settings: Any = parse_args(arguments)[1]
    if settings.cores is None and settings.jobs is None:
        arguments = ["--cores", "all", *arguments]
    verbose = settings.verbose or settings.printshellcmds or settings.debug or bool(settings.logger)
    return Invocation(arguments, Path(settings.directory or "."), settings.dryrun, verbose)


def _workflow_profile(name: str | None, has_defaults: bool) -> str:
    """The project's own profile of that name, or else the shipped one. Snakemake ignores one that it cannot find."""
    default = shipped(_DEFAULT)
    ours = {folder.name: folder for folder in default.parent.iterdir()}
    if name is None:
        own = Path(_DEFAULT)
        if own.is_dir() and own.resolve() != default.resolve():
            return str(own)
        return "none" if has_defaults else str(default)
    for place in (Path(name), Path("profiles", name), ours.get(name, Path(name))):
        if name == "none" or place.exists():
            return name if name == "none" else str(place)
    raise InputError(f"--workflow-profile: there is no profile {name!r}; {suggest(name, ours)}")


@contextmanager
def _quiet_parser() -> Iterator[None]:
    """Turn a refusal into its cause alone: Snakemake would put two screens of usage before it."""
    said = io.StringIO()
    try:
        with redirect_stderr(said):
            yield
    except SystemExit as stop:
        if not stop.code:
            raise
        cause = said.getvalue().strip().rpartition("rror: ")[2]
        raise InputError(f"{cause}\n`snakemake --help` lists the arguments.") from None
