"""The engine gives the numbers of the first release."""

import json
import runpy
from pathlib import Path

import pytest

from cppilab.engine import execution

RECORDED = json.loads(Path(__file__).with_name("released.json").read_text())
results = runpy.run_path(Path(__file__).with_name("record_released.py"))["results"]


@pytest.mark.parametrize("case", RECORDED)
def test_every_released_preset(case, monkeypatch):
    monkeypatch.setattr(execution, "PLAIN_STEPS", 0)  # Many paths are compiled, and history is plain Python.
    preset, kind = case.split()
    found = results(preset, kind == "costly")
    for part, expected in RECORDED[case].items():
        assert {name: found[part][name] for name in expected} == pytest.approx(expected, rel=1e-9, abs=1e-11)
