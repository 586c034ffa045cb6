"""The picture of one backtest."""

from pathlib import Path

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.report.figures import date_axis, legend, new_figure, percent_axis, save_images
from cppilab.report.style import line_style

_FORMATS = ("png", "svg", "pdf")


def check_target(file: Path) -> None:
    """Refuse a file that no picture can be written to, before any work is done."""
    if file.suffix[1:].lower() not in _FORMATS or file.is_dir():
        raise InputError(f"--plot {file}: give a file whose name ends in .png, .svg or .pdf")


def plot_backtest(history: pd.DataFrame, preset: str, label: str, file: Path) -> None:
    """Draw the value, the floor and the asset above, and the exposure below."""
    canvas, (above, below) = new_figure(2, sharex=True)
    saves = history["paid_in"].iloc[-1] > 1  # The asset's price, from 1, is no yardstick for a savings plan.
    above.plot(
        history["paid_in" if saves else "asset"], label="Paid in" if saves else "Asset", **line_style("asset")
    )
    above.plot(history["value"], label=label, **line_style(preset))
    above.plot(history["floor"], label="Floor, with any margin", **line_style("floor"))
    below.plot(history["exposure"], drawstyle="steps-post", **line_style(preset))
    above.set(ylabel="Share of the capital")
    below.set(ylabel="Exposure, share of value", ylim=(0, None))
    percent_axis(above.yaxis)
    percent_axis(below.yaxis)
    date_axis(below)
    legend(canvas)
    save_images(canvas, file)
