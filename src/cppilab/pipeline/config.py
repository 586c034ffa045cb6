"""The whole configuration as one model, and how it is read from YAML."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, Self

from pydantic import Field, model_validator

from cppilab.core.errors import InputError
from cppilab.core.spec import Spec, parse, suggest
from cppilab.markets.spec import Market
from cppilab.papers.spec import Paper, known_papers
from cppilab.pipeline.shipped import shipped
from cppilab.pipeline.yaml_file import read_yaml
from cppilab.studies.spec import Study

CONFIG_FILE = Path("config/config.yaml")
_RETIRED = frozenset({"shortfall_fixed"})
"""Strategies of earlier versions' paper files. They are not a user's new name for one that is missing."""


class Config(Spec):
    """`config/config.yaml`, with each name under `papers` replaced by that paper's own file."""

    offline: bool = False
    seed: int = Field(1, ge=0)
    paths_per_job: int = Field(250_000, ge=1)
    markets: dict[str, Market] = {}
    studies: dict[str, Study] = {}
    papers: list[Paper] = []

    def market(self, key: str) -> Market:
        """A market's settings: the project's own, over those that a paper gives."""
        layers = [*(paper.markets.get(key) for paper in self.papers), self.markets.get(key)]
        merged = {
            name: value
            for each in layers
            if each
            for name, value in each.model_dump(exclude_unset=True).items()
        }
        return Market(**merged)

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if not self.studies and not self.papers:
            raise ValueError("studies: there is nothing to run; add a study, or name `papers`")
        for name, study in self.studies.items():
            if study.market is None:
                raise ValueError(f"studies.{name}.market: this key is required")
            if study.returns != "simple":
                raise ValueError(
                    f"studies.{name}.returns: only a paper's published reading may misuse returns"
                )
            for key, markets in (("market", study.weights), ("safe_asset", [study.safe_asset or "bond"])):
                for market in markets:
                    if "/" in market or market.startswith(".") or not market:
                        raise ValueError(
                            f"studies.{name}.{key}: {market!r} must be a file's name in data/prices, without "
                            "its ending. Under `markets`, give it any `name` to show and any `file` to read."
                        )
        return self


def load_config(project: Path, overrides: Mapping[str, Any] | None = None) -> Config:
    """Read and validate a project's configuration. `overrides` come from Snakemake's command line."""
    if not (project / CONFIG_FILE).is_file():
        raise InputError(
            f"{CONFIG_FILE}: not found in {project.resolve()}. Start a project with `cppilab init DIR`."
        )
    content = _merged(read_yaml(project / CONFIG_FILE, str(CONFIG_FILE)), overrides or {})
    content = {
        key: value for key, value in content.items() if value is not None or key not in Config.model_fields
    }
    content["papers"] = [_load_paper(project, key) for key in _paper_keys(content.get("papers", []))]
    return parse(Config, content, str(CONFIG_FILE))


def _paper_keys(value: Any) -> list[str]:
    if value == "all":
        value = read_yaml(shipped(CONFIG_FILE), str(CONFIG_FILE))["papers"]
    if not isinstance(value, list):
        raise InputError(f"{CONFIG_FILE}: papers: must be `all` or a list such as [{known_papers()[-1]}]")
    for key in value:
        if key not in known_papers():
            raise InputError(
                f"{CONFIG_FILE}: papers: unknown paper {key!r}; {suggest(str(key), known_papers())}"
            )
    return list(dict.fromkeys(value))


def _load_paper(project: Path, key: str) -> Paper:
    name = Path("config/papers") / f"{key}.yaml"

    def read(file: Path) -> Paper:
        content = read_yaml(file, str(name))
        content.pop("definitions", None)  # It only holds YAML anchors for the rest of the file.
        return parse(Paper, {**content, "key": key}, str(name))

    original, own = read(shipped(name)), project / name
    if not own.is_file() or own.samefile(shipped(name)):
        return original
    paper = _completed(read(own), original)
    kept = _names(paper)
    for place, needed in _names(original).items():
        if lost := [repr(each) for each in needed if each not in kept.get(place, needed)]:
            raise InputError(
                f"{name}: {place}: the paper's chapter needs {', '.join(lost)}. "
                f"Change the settings but keep the names, as in {shipped(name)}."
            )
    return paper


def _completed(own: Paper, original: Paper) -> Paper:
    """A user's file, with what an earlier version's lacks. A name that was replaced is not brought back."""
    added: dict[str, Any] = {}
    for place in ("markets", "samples", "rates", "studies", "experiments"):
        mine, theirs = getattr(own, place), getattr(original, place)
        if place not in ("studies", "experiments") or mine.keys() <= theirs.keys():
            added[place] = theirs | mine
    for name, study in own.studies.items():
        shipped_study = original.studies.get(name, study)
        if "studies" in added and study.strategies.keys() - _RETIRED < shipped_study.strategies.keys():
            strategies = shipped_study.strategies | study.strategies
            added["studies"][name] = study.model_copy(update={"strategies": strategies})
    for place in ("statistics", "block_lengths"):
        added[place] = list(dict.fromkeys(getattr(own, place) + getattr(original, place)))
    return own.model_copy(update=added)


def _names(paper: Paper) -> dict[str, Collection[str]]:
    """The names by which a chapter finds its results, by their place in the paper's file."""
    strategies = {f"studies.{name}.strategies": study.strategies for name, study in paper.studies.items()}
    return {"studies": paper.studies, "experiments": paper.experiments, **strategies}


def _merged(base: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in overrides.items():
        both = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = _merged(merged[key], value) if both else value
    return merged
