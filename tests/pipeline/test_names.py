"""A user's names, from the configuration to every report."""

import csv
import html
import shutil

import pytest
import yaml
from installing import call
from projects import Project

ODD = r"<b>x</b> _ % & \ $"


@pytest.mark.slow
def test_odd_names_stay_text_in_every_format(tmp_path):
    project = Project(tmp_path / "my fund")
    title, untitled, strategy, market = (
        f"={kind} {ODD}" for kind in ("title", "study", "strategy", "market")
    )
    study = {"market": "spx", "horizon": 1, "rate": 0.03, "paths": 500, "models": ["iid_bootstrap"]}
    study |= {"title": title, "strategies": {strategy: {"preset": "standard", "multiple": 2}}}
    empty = {**study, "title": "", "market": "far"}
    markets = {"spx": {"name": market}, "far": {"ticker": "^N225"}}
    config = {"markets": markets, "studies": {f"../{ODD}": study, untitled: empty}}
    project.write("config/config.yaml", yaml.safe_dump(config))
    project.run()
    assert f"Run “{strategy}”" in project.output

    reports = project.folder / "reports"
    pages = "".join(page.read_text() for page in reports.glob("*.html"))
    assert "<b>x" not in pages
    assert all(name in html.unescape(pages) for name in (title, untitled, strategy, market))
    fields = {
        field
        for file in reports.rglob("*.csv")
        for row in csv.reader(file.read_text(encoding="utf-8-sig").splitlines())
        for field in row
    }
    assert {f"'{strategy}", f"'{market}"} <= fields
    assert not any(field.startswith("=") for field in fields)
    if shutil.which("latexmk") and shutil.which("pdftotext"):
        text = "".join(call("pdftotext", "report.pdf", "-", cwd=reports).split())
        assert all("".join(name.split()) in text for name in (title, untitled, strategy, market))
