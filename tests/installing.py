"""The package as users get it: installed outside the checkout, and run with no environment activated."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from projects import ROOT

UV = shutil.which("uv", path=Path(sys.executable).parent) or shutil.which("uv")
_FOLDERS = ("src", "workflow", "profiles", "config")
_FILES = ("pyproject.toml", "README.md", "LICENSE", "Snakefile", "requirements.lock")


def call(*words, cwd, env=None):
    done = subprocess.run(list(map(str, words)), cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def copy_source(source):
    if not UV or not shutil.which("git"):
        pytest.skip("uv and git are needed")
    for name in _FOLDERS:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in _FILES:
        shutil.copy(ROOT / name, source)
    return source


class Installation:
    """A new environment with the wheel in it. Calling it runs its `cppilab`, for a user with no usable home."""

    def __init__(self, folder):
        source, self.env = copy_source(folder / "source"), folder / "my env"
        call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, cwd=source)
        (wheel,) = folder.glob("*.whl")
        call(UV, "venv", "--python", sys.executable, self.env, cwd=folder)
        call(
            UV, "pip", "install", "--python", self.env, "--constraint", "requirements.lock", wheel, cwd=source
        )
        shutil.rmtree(source)
        (self.package,) = self.env.glob("lib/*/site-packages/cppilab")
        hidden = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "VIRTUAL_ENV", "XDG_CACHE_HOME", "XDG_CONFIG_HOME")
        places = [place for place in os.get_exec_path() if not Path(place).is_relative_to(sys.prefix)]
        self._variables = {name: value for name, value in os.environ.items() if name not in hidden}
        self._variables |= {"PATH": os.pathsep.join(places), "HOME": str(wheel)}

    def __call__(self, *words, cwd):
        return call(self.env / "bin/cppilab", *words, cwd=cwd, env=self._variables)
