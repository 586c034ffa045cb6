"""The manual's examples run, and print what the manual shows."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from cppilab.engine.outcome import MEASURES
from cppilab.markets.spec import Market
from cppilab.pipeline.config import Config
from cppilab.strategies.presets import PRESETS
from cppilab.strategies.strategy import Strategy
from cppilab.studies.spec import Study

ROOT = Path(__file__).resolve().parents[2]
PAGES = {file.stem: file for file in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}


def read(page):
    return PAGES[page].read_text(encoding="utf-8")


def examples(page):
    """Blocks marked `sh` are left out: they install, or need a cluster."""
    return re.findall(r"```(bash|python|yaml|text)\n(.*?)```", read(page), re.DOTALL)


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)])
def test_a_pages_examples_run_in_order(page, tmp_path):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    folder, printed, names = tmp_path, "", {}
    for language, text in examples(page):
        if language == "python":
            exec(text, names)
        elif language == "yaml":
            file = folder / text.splitlines()[0].removeprefix("# ")
            file.parent.mkdir(exist_ok=True)
            file.write_text(text)
        elif language == "bash":
            done = subprocess.run(
                ["bash", "-ec", f"{text}pwd"],
                cwd=folder,
                env={**os.environ, "PATH": path},
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
            assert done.returncode == 0, done.stdout
            folder, printed = Path(done.stdout.splitlines()[-1]), " ".join(done.stdout.split())
        else:
            for line in text.splitlines():
                assert " ".join(line.split()).rstrip("…") in printed


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", read(page)):
        target = PAGES[page].parent / name if name else PAGES[page]
        headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
        assert not anchor or anchor in [
            re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings
        ]


def test_every_key_preset_measure_and_rule_is_documented():
    rules = re.findall(
        r"^(?:rule|checkpoint) (\w+)",
        "".join(map(Path.read_text, ROOT.glob("workflow/rules/*"))),
        re.MULTILINE,
    )
    expected = {
        "configuration": [*Config.model_fields, *Market.model_fields, *Study.model_fields],
        "strategies": [*Strategy.model_fields, *PRESETS, *MEASURES],
        "architecture": rules,
    }
    for page, names in expected.items():
        assert [name for name in names if not re.search(rf"[` ]{name}\b", read(page))] == []
