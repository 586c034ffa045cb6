"""The manual's examples run, and print what the manual shows."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

DOCS = Path(__file__).resolve().parents[2] / "docs"


@pytest.mark.parametrize("page", ["api", "commands", pytest.param("tutorial", marks=pytest.mark.slow)])
def test_a_pages_examples_run_in_order(page, tmp_path):
    blocks = re.findall(r"```(\w+)\n(.*?)```", (DOCS / f"{page}.md").read_text(encoding="utf-8"), re.DOTALL)
    assert blocks
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    folder, printed, names = tmp_path, "", {}
    for language, text in blocks:
        if language == "python":
            exec(text, names)
        elif language == "yaml":
            (folder / text.splitlines()[0].removeprefix("# ")).write_text(text)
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
