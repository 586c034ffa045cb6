"""Starting a project's folder."""

import shlex
from pathlib import Path

from cppilab.core.errors import InputError

_TEMPLATES = Path(__file__).with_name("templates")
_CONFIG = Path("config/config.yaml")


def start_project(folder: Path, papers: bool) -> None:
    """Write the configuration and the folders for data. An existing configuration is an error."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file. Name a folder for the project.")
    config = folder / _CONFIG
    config.parent.mkdir(parents=True, exist_ok=True)
    try:
        with config.open("xb") as stream:
            stream.write((_TEMPLATES / ("papers.yaml" if papers else "study.yaml")).read_bytes())
    except FileExistsError:
        raise InputError(f"{config}: exists already, and is left as it is. Name another folder.") from None
    for name in ("prices", "rates"):
        (folder / "data" / name).mkdir(parents=True, exist_ok=True)
    print(f"Wrote {config}. It runs as it is:\n\n  cd {shlex.quote(str(folder))}\n  cppilab run\n")
    print(f"Your own price files go in {folder / 'data' / 'prices'}.")
