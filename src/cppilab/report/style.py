"""The one look of every figure, and the line that each strategy keeps in all of them.

Hues are those of Okabe and Ito (2008) and of Tol (2021), which readers with any common colour deficiency
can tell apart. There are more strategies than such hues, so dashes differ too, which also serves print.
"""

import colorsys
from collections import Counter
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.colors import to_hex, to_rgb

Style = dict[str, Any]
"""Keyword arguments for `Axes.plot`: `color` and `linestyle`."""

INK = "#222222"
GREY = "#858585"
_BLUE, _VERMILION, _GREEN, _ORANGE = "#0072b2", "#d55e00", "#009e73", "#e69f00"
_PINK, _SKY, _INDIGO, _WINE, _OLIVE = "#cc79a7", "#56b4e9", "#332288", "#882255", "#999933"
_HUES = (_BLUE, _VERMILION, _GREEN, _ORANGE, _PINK, _SKY, _INDIGO, _WINE, _OLIVE)

_SOLID, _DASHED, _DOTTED, _DASH_DOT = "-", "--", ":", "-."
_LONG, _DASH_DOT_DOT = (0, (8, 2)), (0, (5, 1.5, 1, 1.5, 1, 1.5))
_DASHES = (_SOLID, _DASHED, _DASH_DOT, _DOTTED, _LONG, _DASH_DOT_DOT)

_LINES = {
    "asset": (GREY, _SOLID),
    "floor": (INK, _DOTTED),
    "standard": (_BLUE, _SOLID),
    "ex_ante_rc": (_ORANGE, _SOLID),
    "ex_post": (_GREEN, _DASHED),
    "ex_post_rc": (_VERMILION, _DASH_DOT),
    "variation_rc": (_WINE, _DOTTED),
    "conditional_floor": (_INDIGO, _DASHED),
    "var_floor": (_VERMILION, _SOLID),
    "var_margin": (_GREEN, _SOLID),
    "fixed_margin": (_ORANGE, _DASHED),
    "ratchet": (_PINK, _DASH_DOT),
    "tipp": (_PINK, _SOLID),
    "eppi": (_OLIVE, _DASH_DOT),
    "volatility_scaled": (_SKY, _LONG),
    "quantile_multiple": (_WINE, _SOLID),
    "expected_shortfall_multiple": (_ORANGE, _DASH_DOT),
    "min_shortfall_multiple": (_GREEN, _DASH_DOT_DOT),
    "minimum_exposure": (_VERMILION, _DOTTED),
    "option": (_INDIGO, _DASH_DOT_DOT),
    "synthetic_option": (_SKY, _DOTTED),
    "buy_and_hold": (INK, _LONG),
    "constant_mix": (_OLIVE, _SOLID),
    "stop_loss": (_WINE, _DASHED),
}

_SETTINGS: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 9,
    "text.color": INK,
    "text.parse_math": False,
    "text.usetex": False,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.xmargin": 0.01,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": False,
    "axes.prop_cycle": cycler(color=_HUES),
    "grid.color": "#e7e7e7",
    "grid.linewidth": 0.6,
    "xtick.bottom": False,
    "ytick.left": False,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "xtick.labelsize": 8.5,
    "ytick.labelsize": 8.5,
    "lines.linewidth": 1.4,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "legend.handlelength": 2.8,
    "legend.columnspacing": 1.6,
    "image.cmap": "cividis",
    "figure.facecolor": "white",
    "savefig.bbox": "standard",
    "svg.fonttype": "path",
    "svg.hashsalt": "cppilab",
}


def use_style() -> None:
    """Make the style matplotlib's default. `figures.new_figure` calls this."""
    matplotlib.rcParams.update(_SETTINGS)


def line_style(key: str) -> Style:
    """The line of a preset, of "asset" or of "floor". A preset with none of its own has that of standard CPPI."""
    color, dashes = _LINES.get(key, _LINES["standard"])
    return {"color": color, "linestyle": dashes}


def variant_styles(key: str, count: int) -> list[Style]:
    """Lines for variants of one strategy: its own first, then other shades and dashes of its hue."""
    color, own = _LINES[key]
    dashes = [own, *(other for other in _DASHES if other != own)]
    hue, lightness, saturation = colorsys.rgb_to_hls(*to_rgb(color))
    saturation = min(saturation, 0.5)  # A fully saturated light shade is too faint on white.
    ladder = [0.16 + 0.54 * step / max(count - 1, 1) for step in range(count)]
    # The strategy's own colour takes the place of the nearest shade.
    shades = sorted(ladder, key=lambda shade: abs(shade - lightness))[1:]
    others = [to_hex(colorsys.hls_to_rgb(hue, shade, saturation)) for shade in sorted(shades, reverse=True)]
    return [
        {"color": shade, "linestyle": dashes[index % len(dashes)]}
        for index, shade in enumerate([color, *others][:count])
    ]


def series_styles(count: int) -> list[Style]:
    """Lines for things that are not strategies, such as markets or models."""
    # Five dashes against nine hues: no pair comes twice among the first 45.
    return [{"color": _HUES[index % len(_HUES)], "linestyle": _DASHES[index % 5]} for index in range(count)]


def distinct_styles(keys: list[str]) -> list[Style]:
    """One line for each strategy, given its preset. Presets may repeat; any other key gets a spare line."""
    counts = Counter(keys)
    variants = {key: variant_styles(key, count) for key, count in counts.items() if key in _LINES}
    taken = [style for styles in variants.values() for style in styles]
    colors = {style["color"] for style in taken}
    spare = [style for style in series_styles(len(keys) + len(_HUES)) if style not in taken]
    spare.sort(key=lambda style: style["color"] in colors)
    return [variants.get(key, spare).pop(0) for key in keys]
