import sys

import pytest

from cppilab.cli.app import main


@pytest.fixture
def cppilab(monkeypatch, capsys, tmp_path):
    """Run a command in an empty folder. Gives its exit code, its output, and its notes or its error."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["cppilab", *map(str, words)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        code = stop.value.code
        return (1, out, err + code) if isinstance(code, str) else (code, out, err)

    return run
