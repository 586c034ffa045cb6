import warnings

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from cppilab.report.figures import cdf, date_axis, legend, new_figure, no_data, percent_axis, save_figure
from cppilab.report.style import distinct_styles, line_style, series_styles, variant_styles


def unique(styles):
    return len({(style["color"], style["linestyle"]) for style in styles}) == len(styles)


def labels(axis):
    return [label.get_text() for label in axis.get_ticklabels()]


def test_strategies_shown_together_differ_in_colour():
    keys = ["asset", "standard", "ex_post", "ex_post_rc", "ex_ante_rc", "tipp", "volatility_scaled"]
    keys += ["quantile_multiple", "option", "buy_and_hold"]
    assert len({line_style(key)["color"] for key in keys}) == len(keys)


@pytest.mark.parametrize("count", [0, 1, 2, 5, 12])
def test_variants_and_series_are_distinct(count):
    for styles in (
        variant_styles("tipp", count),
        variant_styles("buy_and_hold", count),
        series_styles(count),
    ):
        assert len(styles) == count
        assert unique(styles)


@pytest.mark.parametrize("preset", ["standard", "min_shortfall_multiple", "ex_ante_rc"])
def test_light_variants_show_on_white(preset):
    for style in variant_styles(preset, 4):
        luminance = np.dot(np.array(to_rgb(style["color"])) ** 2.2, [0.2126, 0.7152, 0.0722])
        assert 1.05 / (luminance + 0.05) > 1.5


def test_repeated_presets_are_told_apart():
    styles = distinct_styles(["standard", "tipp", "standard", "my own", "my own"])
    assert styles[:2] == [line_style("standard"), line_style("tipp")]
    assert len({style["color"] for style in styles}) == 5


@pytest.mark.parametrize("count", [1, 4, 25])
def test_the_legend_names_each_label_once_and_covers_nothing(tmp_path, count):
    figure, panels = new_figure(1, 2)
    names = [f"_strategy {'with a long name ' * (index % 3)}{index}" for index in range(count)]
    for axes in panels:
        axes.plot([0, 1])
        axes.bar([0], [1])
        for name in names:
            axes.plot([1, 0], label=name)
    legend(figure)
    save_figure(figure, tmp_path, "a")
    (box,) = figure.legends
    assert [text.get_text() for text in box.get_texts()] == names
    figure.canvas.draw()
    extent = box.get_window_extent()
    assert 0 <= extent.x0 < extent.x1 <= figure.bbox.x1
    assert all(axes.get_tightbbox().y0 >= extent.y1 for axes in panels)


def test_saving_is_repeatable_and_quiet_and_keeps_text(tmp_path, awkward):
    for key in "ab":
        figure, (axes, empty) = new_figure(1, 2, sharey=True)
        axes.plot(np.arange("2007", "2012", dtype="datetime64[M]"), np.linspace(-0.1, 0.1, 60), label=awkward)
        axes.set_title(r"$\nonsense{$")
        date_axis(axes)
        percent_axis(axes.yaxis)
        no_data(empty, "No prices")
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            legend(figure)
            save_figure(figure, tmp_path, key)
    assert {"−5%", "0%", "10%"} <= set(labels(axes.yaxis))
    assert "2009" in labels(axes.xaxis)
    for ending in ("svg", "pdf"):
        assert (tmp_path / f"a.{ending}").read_bytes() == (tmp_path / f"b.{ending}").read_bytes()


@pytest.mark.parametrize(("values", "expected"), [([1e-6, 1], "10⁻⁵"), ([1, 12], "5"), ([90, 130], "120")])
def test_logarithmic_axes_need_no_mathtext(tmp_path, values, expected):
    figure, (axes,) = new_figure()
    axes.semilogy(values)
    save_figure(figure, tmp_path, "a")
    assert expected in labels(axes.yaxis)
    assert "mathdefault" not in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_a_thinned_distribution_is_exact_at_its_points():
    values = np.random.default_rng(1).normal(size=50_000)
    _, (axes,) = new_figure()
    x, y = cdf(axes, values).get_data()
    assert len(x) <= 500
    assert (x[0], x[-1]) == (values.min(), values.max())
    assert y == pytest.approx([(values <= point).mean() for point in x])
    assert cdf(axes, [3, 1]).get_xydata().tolist() == [[1, 0], [1, 0.5], [3, 1]]
