import pytest
import yaml

from cppilab.core.errors import InputError
from cppilab.papers.spec import known_papers
from cppilab.pipeline.config import load_config
from cppilab.pipeline.layout import slug
from cppilab.pipeline.shipped import shipped


def study(**keys):
    keys = {"market": "spx", "horizon": 5, "rate": 0.02, "strategies": "[standard]", **keys}
    return "studies:\n  mine:\n" + "".join(
        f"    {key}: {value}\n" for key, value in keys.items() if value is not None
    )


def load(folder, text):
    (folder / "config").mkdir(exist_ok=True)
    (folder / "config/config.yaml").write_text(text)
    return load_config(folder)


def test_the_default_run_has_every_paper():
    assert sorted(paper.key for paper in load_config(shipped(".")).papers) == known_papers()
    assert len(known_papers()) == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (study() + "sed: 3", "sed: unknown key"),
        (study(horizon=None, horizn=5), "studies.mine.horizn: unknown key"),
        (study(guarantee=1.2), "studies.mine: guarantee 1.2 costs 108.58% of the capital"),
        (study(fund="{multiple: -2}"), "fund.multiple: input should be greater than 0"),
        (study(grid="{multiple: [3, -2]}"), "grid.multiple: input should be greater than 0"),
        (study(grid="{lock_in: [0.8]}"), "grid.lock_in: has no effect"),
        (
            study(strategies="{mine: {preset: tip}}"),
            "strategies.mine: unknown strategy 'tip'; did you mean 'tipp'",
        ),
        (study(rate=3), "studies.mine.rate: .* write 3% a year as 0.03"),
        (study(start="2020-01-01", end="2010-01-01"), "start: 2020-01-01 must be before end"),
        (study(start="2020-02-30"), "studies.mine.start"),
        (study(models="[garsh]"), "studies.mine.models.0"),
        (study(paths=10**7, frequency="daily"), "paths: .* more than the limit"),
        (study(market="../spx"), "studies.mine.market"),
        (study(returns="log_as_simple"), "studies.mine.returns"),
        (study() + "    rate: 0.03", "line 7: .* 'rate' is given twice"),
        ("papers: [lacoste]", "unknown paper 'lacoste'"),
        ("seed: 1", "there is nothing to run"),
        ("studies: [", "line 1: not valid YAML"),
    ],
)
def test_an_error_names_the_key_and_the_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=f"config/config.yaml.*{message}"):
        load(tmp_path, text)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("  spx-2007-2011-published:", "  mine:", "studies: .* needs 'spx-2007-2011-published'"),
        ("  backtests:", "  history:\n    module: backtests", "experiments: .* needs 'backtests'"),
        (
            "    ex_post: {}\n",
            "    mine: {preset: ex_post}\n",
            r"studies.spx-2007-2011-published.strategies: .* needs 'ex_post'",
        ),
    ],
)
def test_a_name_lost_from_a_papers_file_is_reported_on_reading_it(tmp_path, old, new, message):
    name = "config/papers/pluzanski-prigent-2023.yaml"
    text = shipped(name).read_text(encoding="utf-8")
    (tmp_path / name).parent.mkdir(parents=True)
    (tmp_path / name).write_text(text.replace("paths: 20000", "paths: 50"), encoding="utf-8")
    (paper,) = load(tmp_path, "papers: [pluzanski-prigent-2023]").papers
    assert paper.studies["spx-2007-2011-published"].paths == 50
    (tmp_path / name).write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"{name}: {message}"):
        load_config(tmp_path)


def test_a_papers_file_from_an_earlier_version_gains_what_has_been_added(tmp_path):
    name = "config/papers/pluzanski-prigent-2023.yaml"
    content = yaml.safe_load(shipped(name).read_text(encoding="utf-8"))
    del content["studies"]["spx-2007-2011-controls"], content["samples"]["sx5e-late-daily"]
    content["experiments"] = {"backtests": content["experiments"]["backtests"]}
    content["experiments"]["backtests"]["settings"]["readings"] = {"described": "simple"}
    older = content["studies"]["spx-2007-2011-published"]
    older |= {"paths": 50, "strategies": older["strategies"] | {"shortfall_fixed": {"preset": "standard"}}}
    del older["strategies"]["ex_post"]
    (tmp_path / name).parent.mkdir(parents=True)
    (tmp_path / name).write_text(yaml.safe_dump(content), encoding="utf-8")
    (paper,) = load(tmp_path, "papers: [pluzanski-prigent-2023]").papers
    assert paper.studies["spx-2007-2011-published"].paths == 50
    assert "ex_post" in paper.studies["spx-2007-2011-published"].strategies
    assert {"spx-2007-2011-controls", "sx5e-late-daily", "old_prices"} <= {
        *paper.studies,
        *paper.samples,
        *paper.experiments,
    }


def test_names_become_distinct_safe_file_names():
    names = ["fund", "Fund", "../fund", "fund!", "基金", "=1+1", "a" * 300, "a" * 301, "a--b", "a-b"]
    slugs = [slug(name) for name in names]
    assert len(set(slugs)) == len(names)
    assert all(each.replace("-", "").isalnum() and each.isascii() and len(each) < 60 for each in slugs)
