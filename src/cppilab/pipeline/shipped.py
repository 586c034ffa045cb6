"""The workflow and the configuration that come with the package."""

from pathlib import Path

from cppilab.core.source import PACKAGE


def shipped(name: str | Path) -> Path:
    """A file of the repository's top level: inside an installed package, or in the checkout around it."""
    installed = PACKAGE / "_project"
    return (installed if installed.is_dir() else PACKAGE.parents[1]) / name
