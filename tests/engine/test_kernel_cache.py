import numpy as np
import pytest
from llvmlite.binding import TargetMachine

from cppilab.engine import execution, kernel_cache, machine_code
from cppilab.engine.run import run
from cppilab.strategies.presets import build_strategy
from cppilab.studies.prospect import Prospect

RETURNS = np.random.default_rng(1).normal(0, 0.03, (52, 100))


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "moved"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))
    return tmp_path / "moved"


@pytest.fixture
def compilations(monkeypatch):
    """How many kernels a new process compiles to run a fund, whose values must be plain Python's."""
    emit, emitted = TargetMachine.emit_object, []
    monkeypatch.setattr(TargetMachine, "emit_object", lambda *given: emitted.append(1) or emit(*given))

    def count(preset="standard"):
        execution._kernels.clear()
        machine_code._compiled.cache_clear()
        emitted.clear()
        fund, terms = build_strategy(preset), Prospect(rate=0.03).terms(52, 52)
        many, one = (run(fund, paths, terms).measures["final"] for paths in (RETURNS, RETURNS[:, -1:]))
        assert many[-1] == one[0]
        return len(emitted)

    return count


def test_a_kernel_is_compiled_once_and_again_for_another_processor(compilations, monkeypatch):
    assert [compilations(), compilations("tipp"), compilations(), compilations("tipp")] == [1, 1, 0, 0]
    monkeypatch.setattr(machine_code, "_processor", lambda: {"cpu": "", "features": ""})
    assert compilations() == 1


@pytest.mark.parametrize("damage", [lambda code: b"", lambda code: code[:-9], lambda code: code[:-1] + b"?"])
def test_a_damaged_kernel_is_made_again(compilations, folder, damage):
    compilations()
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [compilations(), compilations()] == [1, 0]


def test_the_users_cache_serves_next_and_nowhere_to_write_is_no_error(compilations, folder, monkeypatch):
    folder.touch()  # Not even root can write under a file.
    assert [compilations(), compilations()] == [1, 0]
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder))
    assert [compilations(), compilations()] == [1, 1]


def test_the_cache_is_bounded_and_never_gives_another_keys_code(folder, monkeypatch):
    monkeypatch.setattr(kernel_cache, "_DIGITS", 1)
    codes = {str(number): f"code\n{number}".encode() for number in range(100)}
    for key, code in codes.items():
        kernel_cache.save(key, code)
    found = {key: code for key in codes if (code := kernel_cache.load(key))}
    assert found.items() <= codes.items()
    assert len(found) == len(list(folder.iterdir())) == 16
