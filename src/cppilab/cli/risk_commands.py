"""The commands that stress and price a fund. Each imports what it needs when it runs."""

from typing import Annotated

from typer import Context, Option, Typer

from cppilab.cli import options, reading

app = Typer()

_Start = Annotated[str | None, Option(metavar="DATE", help="Use the prices since this date.")]
_End = Annotated[str | None, Option(metavar="DATE", help="Launch then, and not at the last close.")]
_Paths = Annotated[int, Option(metavar="N", help="The simulated paths.")]
_Seed = Annotated[int, Option(metavar="N", help="Of the simulated paths.")]
_Json = Annotated[bool, Option("--json", help="Print JSON.")]


@app.command()
@options.taking(options.FUND, options.HOLDINGS, reading.PRICES, reading.RATES)
def stress(
    context: Context,
    source: options.Source,
    gap: Annotated[str, Option(metavar="SHARE", help="The size of the overnight fall.")] = "20%",
    start: _Start = None,
    end: _End = None,
    json: _Json = False,
) -> None:
    """Put a fund through crashes, a gap and moves in rates, at launch and at its highest exposure."""
    from cppilab.cli.risks import show_stress

    show_stress(context.params)


@app.command()
@options.taking(options.FUND, options.HOLDINGS, options.MOVING_RATES, reading.PRICES, reading.RATES)
def fee(
    context: Context,
    source: options.Source,
    model: Annotated[str, Option(metavar="NAME", help="The path model, such as merton.")] = "pareto_tail",
    start: _Start = None,
    end: _End = None,
    paths: _Paths = 50_000,
    seed: _Seed = 1,
    json: _Json = False,
) -> None:
    """Price the guarantee of a fund as it is run, with its cap, costs and lock-in."""
    from cppilab.cli.risks import show_fee

    show_fee(context.params)


@app.command()
@options.taking(options.FUND, reading.PRICES, reading.RATES)
def option(
    context: Context,
    source: options.Source,
    strike: Annotated[str, Option(metavar="SHARE", help="Over the fund's first value.")] = "100%",
    put: Annotated[bool, Option("--put", help="Price a put, and not a call.")] = False,
    protection: Annotated[
        str | None, Option(metavar="SHARE", help="Also price a note that repays this share and holds calls.")
    ] = None,
    volatility: Annotated[
        str | None, Option(metavar="SHARE", help="With no jumps, in place of Merton's model fitted to FILE.")
    ] = None,
    start: _Start = None,
    end: _End = None,
    paths: _Paths = 20_000,
    seed: _Seed = 1,
) -> None:
    """Price an option on a standard CPPI fund, with its sensitivities, and a protected note."""
    from cppilab.cli.formulas import show_option

    show_option(context.params)


@app.command()
@options.taking(reading.PRICES, reading.RATES)
def bounds(
    context: Context,
    source: options.Source,
    horizon: Annotated[float, Option(metavar="YEARS", help="The fund's life.")],
    limit: Annotated[str, Option(metavar="SHARE", help="The chance of a breach in that time.")] = "1%",
    frequency: Annotated[str, Option(metavar="STEP", help="Of trades: daily, weekly or monthly.")] = "weekly",
    start: _Start = None,
    end: _End = None,
) -> None:
    """Give the classical bounds on a constant multiple, from the worst loss and from fitted tails."""
    from cppilab.cli.formulas import show_bounds

    show_bounds(context.params)
