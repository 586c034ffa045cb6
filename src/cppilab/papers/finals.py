"""A study's final values, compared as the papers compare distribution functions, but on common paths."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby, product

import numpy as np
from matplotlib.axes import Axes

from cppilab.core.text import listed, setting
from cppilab.measures.distribution import probability_interval, quantile
from cppilab.measures.estimate import Z95, Estimate, mean
from cppilab.papers.claims import Test
from cppilab.papers.exhibits import Heading, dress, panel
from cppilab.report.cells import SHOWN, estimate_cell, measure_cell
from cppilab.report.figures import cdf
from cppilab.report.model import Panel
from cppilab.report.style import Style, line_style
from cppilab.studies.results import StudyResults

Pair = tuple[str, str]
"""A fund, and the one that it is compared with."""

_ROUNDING = 1e-12
_BATCHES = 20
_QUANTILES = {"5% quantile": 0.05, "Median": 0.5, "95% quantile": 0.95}
_SEARCHED = [level / 100 for level in (*range(90, 110), *range(110, 200, 5), *range(200, 650, 50))]


class Finals:
    """A fund is ahead at a value if it ends at or above it more often. `labels` names the funds."""

    def __init__(self, found: StudyResults, labels: Mapping[str, str]) -> None:
        self.found, self.labels = found, labels
        self.values = {str(name): column.to_numpy() for name, column in found.finals().items()}

    def lead(self, pair: Pair, level: float, paths: slice = slice(None)) -> Estimate:
        """How much more often the fund ends at or above the level.

        Funds that never part there get the bound of an event never seen.
        """
        fund, other = (self.values[name][paths] >= level - _ROUNDING for name in pair)
        if (fund == other).all():
            return Estimate(0.0, probability_interval(0, fund.size)[1] / Z95)
        return mean(fund.astype(np.float64) - other)

    def ahead(self, pairs: Sequence[Pair], at: Sequence[float], behind_at: Sequence[float] = ()) -> Test:
        """Test that each fund is ahead of the other at some levels and behind at others, with 95% confidence."""
        supports = [self._side(pair, level) == "ahead" for pair, level in product(pairs, at)]
        supports += [self._side(pair, level) == "behind" for pair, level in product(pairs, behind_at)]
        return supports, " ".join(map(self._crossings, pairs))

    def largest_lead(self, pair: Pair) -> Estimate:
        """Above 0, the other fund does not dominate. The level is found on half the paths, and tested on the rest."""
        best = max(_SEARCHED, key=lambda level: self.lead(pair, level, slice(0, None, 2)).value)
        return self.lead(pair, best, slice(1, None, 2))

    def median_lead(self, pair: Pair) -> Estimate:
        """The difference between the medians, with the error of its spread over batches of paths."""
        fund, other = (self.values[name] for name in pair)
        batches = [np.median(fund[k::_BATCHES]) - np.median(other[k::_BATCHES]) for k in range(_BATCHES)]
        return Estimate(float(np.median(fund) - np.median(other)), mean(np.array(batches)).error)

    def versus(self, pair: Pair) -> str:
        return " against ".join(self.labels[name] for name in pair)

    def lead_panel(self, pairs: Iterable[Pair], levels: Sequence[float], title: str = "") -> Panel:
        """A row for each pair."""
        rows = [
            (self.versus(pair), [estimate_cell(self.lead(pair, level), "+.1%") for level in levels])
            for pair in pairs
        ]
        return panel([("Ends at or above", setting(level)) for level in levels], rows, title)

    def outcome_panel(self, funds: Mapping[str, Heading], measures: Sequence[str], title: str = "") -> Panel:
        """Each fund's quantiles, and some of the engine's measures."""
        rows = [
            (
                heading,
                [estimate_cell(quantile(self.values[name], level), ".1%") for level in _QUANTILES.values()]
                + [measure_cell(self.found, name, measure) for measure in measures],
            )
            for name, heading in funds.items()
        ]
        return panel([*_QUANTILES, *(SHOWN[measure].label for measure in measures)], rows, title)

    def draw(self, axes: Axes, title: str, lines: Mapping[str, Style], floor: float) -> None:
        """The funds' distribution functions, over the values that the papers discuss."""
        axes.axvline(floor, linewidth=1, **line_style("floor"))
        for name, style in lines.items():
            cdf(axes, self.values[name], **{"linewidth": 1.2, "label": self.labels[name], **style})
        place = axes.get_subplotspec()
        across = "Final value, of the capital" if place and place.is_last_row() else ""
        up = "Paths at or below" if place and place.is_first_col() else ""
        dress(axes, title, across, up, "xy", xlim=(0.9, 2), ylim=(0, 1))
        axes.legend(loc="lower right", fontsize=7, handlelength=2.2)

    def _side(self, pair: Pair, level: float) -> str:
        low, high = self.lead(pair, level).interval()
        return "ahead" if low > 0 else "behind" if high < 0 else ""

    def _crossings(self, pair: Pair) -> str:
        """Where one distribution function lies clearly on each side of the other, and how far at most."""
        sides = {level: side for level in _SEARCHED if level < 2.01 and (side := self._side(pair, level))}
        spans = []
        for side, run in groupby(sides, sides.__getitem__):
            levels = list(run)
            where = " to ".join(dict.fromkeys(f"{level:.0%}" for level in (levels[0], levels[-1])))
            widest = max(abs(self.lead(pair, level).value) for level in levels)
            spans.append(f"{side} at {where} (by up to {100 * widest:.2g} points)")
        fund, other = (self.labels[name] for name in pair)
        return f"Against {other}, {fund} is {listed(spans) or 'never clearly ahead or behind'}."

    def notes(self) -> list[str]:
        """What the paths are, and how exact a share of them is."""
        error = 50 / self.found.study.paths**0.5
        paths, *others = self.found.notes()
        return [f"{paths} A share of the paths has a standard error of at most {error:.2g} points.", *others]
