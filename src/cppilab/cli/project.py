"""Starting a project's folder."""

import re
import shlex
from collections.abc import Mapping
from pathlib import Path
from string import Template
from typing import Any

from cppilab.cli.options import EXAMPLES
from cppilab.core.errors import InputError

_TEMPLATES = Path(__file__).with_name("templates")
_CONFIG = Path("config/config.yaml")
_BUNDLED = {
    "market": "spx",
    "name": "the S&P 500",
    "entry": "spx: {name: S&P 500}",
    "history": "start: 1990-01-01       # the history to learn from",
    "frequency": "weekly",
}


def start_project(typed: Mapping[str, Any]) -> None:
    """Write the configuration and the folders for data. Nothing is written if a file is in the way."""
    folder, source = Path(typed["folder"]), typed["prices"]
    if typed["papers"] and (typed["example"] or source):
        raise InputError(
            "--papers: takes no --example and no --prices. Put the papers' prices in data/prices."
        )
    template = "papers" if typed["papers"] else _example(typed["example"])
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file. Name a folder for the project.")
    values = _BUNDLED | (
        {"history": "# start: 1990-01-01     # the history to learn from"}
        if source or template == "savings-plan"
        else {}
    )
    files: dict[Path, bytes] = {}
    if source:
        own, files = _own_prices(typed, folder / "data" / "prices", monthly=template == "savings-plan")
        values |= own
    text = Template((_TEMPLATES / f"{template}.yaml").read_text(encoding="utf-8")).substitute(values)
    files[folder / _CONFIG] = text.encode()
    for file in files:
        if file.exists() or file.is_symlink():
            raise InputError(f"{file}: exists already, and is left as it is. Name another folder.")
    for name in ("config", "data/prices", "data/rates"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    for file, content in files.items():
        with file.open("xb") as stream:
            stream.write(content)
    print(f"Wrote {' and '.join(map(str, reversed(files)))}. It runs as it is:\n")
    print(f"  cd {shlex.quote(str(folder))}\n  cppilab run\n")
    if source:
        print("The fund's terms and the rate there are examples. Change them to yours, and run again.")
    else:
        print(f"Your own price files go in {folder / 'data' / 'prices'}.")


def _example(name: str | None) -> str:
    if name is None:
        return "study"
    plain = re.sub(r"[\s_]+", "-", name.strip().lower()).removesuffix("-fund")
    if not plain or not (found := [each for each in EXAMPLES if each.startswith(plain)]):
        raise InputError(f"--example: there is no {name!r}; choose from {', '.join(EXAMPLES)}")
    return found[0]


def _own_prices(
    typed: Mapping[str, Any], folder: Path, monthly: bool
) -> tuple[dict[str, str], dict[Path, bytes]]:
    """Read the prices as the study will, so that a fault shows now. Gives the template's values, and the copy."""
    import yaml

    from cppilab.cli.inputs import load_prices
    from cppilab.core.frequency import Frequency
    from cppilab.markets.calendar import spacing
    from cppilab.markets.checks import check_length
    from cppilab.markets.sampling import sample_closes
    from cppilab.markets.spec import BUNDLED, ENDINGS, ReadOptions, find_file

    source = Path(typed["prices"])
    closes = load_prices({**typed, "source": typed["prices"]}, warn=True)
    frequency: Frequency = (
        "monthly" if monthly or spacing(closes.index) not in ("daily", "weekly") else "weekly"
    )
    try:
        check_length(sample_closes(closes, frequency), frequency, "--prices")
    except InputError as error:
        raise InputError(f"{source}: {str(error).removeprefix('--prices: ')}") from None
    if not source.is_file() and typed["prices"] in BUNDLED:
        return {}, {}

    name = " ".join(
        "".join(filter(str.isprintable, source.stem if source.is_file() else str(source))).split()
    )
    key = re.sub(r"[^a-z0-9_]+", "-", name.lower()).strip("-")[:48] or "mine"
    entry, files = {"name": name}, {}
    if source.is_file():
        entry |= {
            option: typed[option] for option in ReadOptions.model_fields if typed.get(option) is not None
        }
        there = find_file(folder, key)
        if there is None or there.read_bytes() != source.read_bytes():
            ending = source.suffix.lower() if source.suffix.lower() in ENDINGS else ".txt"
            files[there or folder / f"{key}{ending}"] = source.read_bytes()
    else:
        entry["ticker"] = str(source)

    def written(value: Any) -> str:
        """Inside a YAML list, text is quoted wherever it could be misread."""
        return yaml.safe_dump(
            [value], default_flow_style=True, allow_unicode=True, width=10**6, sort_keys=False
        )[1:-2]

    values = {"market": written(key), "entry": f"{written(key)}: {written(entry)}", "frequency": frequency}
    values["name"] = name if re.fullmatch(r"[\w .&^=-]+", name) else "your prices"
    if not source.is_file():
        values["history"] = "end: today              # `cppilab update` fetches new prices"
    return values, files
