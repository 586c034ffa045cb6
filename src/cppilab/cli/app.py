"""The `cppilab` command. Each command imports what it needs when it runs, so that --help answers at once."""

import gc
import io
import os
import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Exit, Option, Typer
from typer.core import TyperCommand

from cppilab.cli import options, reading, risk_commands
from cppilab.core.errors import InputError

app = Typer(
    help="Portfolio insurance: design, test and run a fund with a guarantee. Start with `cppilab init DIR`.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class _Forwarding(TyperCommand):
    """Leaves all arguments, `--` among them, as they were typed."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        super().parse_args(ctx, [word for word in args if word in ctx.help_option_names])
        ctx.args = args
        return args


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"cppilab {version('cppilab')}")
        raise Exit


@app.callback()
def _top(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


@app.command()
@options.taking(reading.PRICES)
def init(
    context: Context,
    folder: Annotated[
        Path, Argument(metavar="DIR", help="The project's folder. Nothing in it is overwritten.")
    ],
    prices: Annotated[
        str | None, Option(metavar="FILE", help="Study these prices: a file, which is copied, or a ticker.")
    ] = None,
    example: Annotated[
        str | None, Option(metavar="NAME", help=f"The kind of fund: {', '.join(options.EXAMPLES)}.")
    ] = None,
    papers: Annotated[bool, Option("--papers", help="Reproduce the five papers there instead.")] = False,
) -> None:
    """Start a project with a commented study that runs as it is."""
    from cppilab.cli.project import start_project

    start_project(context.params)


@app.command(cls=_Forwarding, options_metavar="[SNAKEMAKE ARGUMENTS]")
def run(context: Context) -> None:
    """Run the project in this folder, and write its report.

    Only what has changed runs again. Arguments go to Snakemake, such as:

    -n                        show what would run
    --cores 2                 the default is all
    --workflow-profile slurm  submit the jobs to a cluster
    --verbose                 show all of Snakemake's output
    """
    from cppilab.cli.invocation import invocation
    from cppilab.cli.launcher import launch

    raise Exit(launch(invocation(context.args)))


@app.command(cls=_Forwarding, options_metavar="[SNAKEMAKE ARGUMENTS]")
def update(context: Context) -> None:
    """Download the days that are missing, report any revised history, and run the project."""
    from cppilab.cli.invocation import invocation
    from cppilab.cli.update import update_project

    raise Exit(update_project(invocation(context.args)))


@app.command()
@options.taking(reading.PRICES)
def prices(context: Context, source: options.Source) -> None:
    """Print a file's closes as date,close, and say what was understood."""
    from cppilab.cli.inputs import load_prices
    from cppilab.cli.terminal import show_csv

    show_csv(load_prices(context.params, warn=True).to_frame("close"))


@app.command()
@options.taking(options.FUND, options.HOLDINGS, reading.PRICES, reading.RATES)
def backtest(
    context: Context,
    source: options.Source,
    start: Annotated[
        str | None, Option(metavar="DATE", help="Launch at the last close on or before this date.")
    ] = None,
    end: Annotated[
        str | None, Option(metavar="DATE", help="Stop here. With no --horizon, the fund matures here.")
    ] = None,
    maturity: options.Maturity = None,
    csv: Annotated[bool, Option("--csv", help="Print date,value,floor,exposure, not a summary.")] = False,
    plot: Annotated[str | None, Option(metavar="FILE", help="Draw the fund to a .png, .svg or .pdf.")] = None,
) -> None:
    """Run one strategy on history."""
    from cppilab.cli.answers import show_backtest

    show_backtest(context.params)


@app.command()
@options.taking(options.FUND, options.POSITION, options.HOLDINGS, reading.PRICES, reading.RATES)
def allocate(
    context: Context,
    source: options.Source,
    start: Annotated[str | None, Option(metavar="DATE", help="When the fund was launched.")] = None,
    maturity: options.Maturity = None,
    on: Annotated[
        str | None, Option(metavar="DATE", help="The day to answer for, if not the latest.")
    ] = None,
    json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    check: Annotated[
        bool, Option("--check", help="Exit with 3 if the prices are stale, and 4 if a floor is breached.")
    ] = False,
    max_age: Annotated[
        int | None, Option(metavar="DAYS", help="Older prices are stale; by default 5 for daily closes.")
    ] = None,
) -> None:
    """Say what a running fund or a book of accounts should trade today, and what fall would breach a floor."""
    from cppilab.cli.allocation import show_allocation

    raise Exit(show_allocation(context.params))


@app.command()
@options.taking(options.FUND, options.HOLDINGS, options.MOVING_RATES, reading.PRICES, reading.RATES)
def design(
    context: Context,
    source: options.Source,
    limit: Annotated[
        str, Option(metavar="SHARE", help="The highest chance of failure that you accept.")
    ] = "1%",
    start: Annotated[
        str | None, Option(metavar="DATE", help="Learn from the prices since this date.")
    ] = None,
    end: Annotated[str | None, Option(metavar="DATE", help="Launch then, and not at the last close.")] = None,
    paths: Annotated[
        int | None, Option(metavar="N", help="By default 10,000, or more for a limit under 1%.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="Of the simulated paths.")] = 1,
    json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
) -> None:
    """Recommend a multiple, with its chance of failure and its return."""
    from cppilab.cli.design import show_design

    show_design(context.params)


@app.command()
def strategies(name: Annotated[str | None, Argument(help="One preset to show in full.")] = None) -> None:
    """List the presets and their parameters."""
    from cppilab.cli.catalogue import show_preset, show_presets

    if name is None:
        show_presets()
    else:
        show_preset(name)


app.add_typer(risk_commands.app)


def main() -> None:
    """Run a command. Bad input ends it with a message and no traceback, and a closed pipe with neither."""
    gc.set_threshold(50_000)  # At its usual pace the collector takes a fifth of the time of importing.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            app()
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes once more on exit, which would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except InputError as error:
        sys.exit(f"error: {error}")
    except MemoryError:
        sys.exit("error: out of memory. Use fewer paths.")
    except OSError as error:
        sys.exit(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
