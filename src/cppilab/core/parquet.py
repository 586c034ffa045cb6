"""Versioned, checksummed Parquet files with a JSON header."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.parquet as pq

from cppilab.core.files import FORMAT_VERSION, atomic, damaged, without_version

if TYPE_CHECKING:
    import pandas as pd

_KEY = b"cppilab"


def write_table(path: str | Path, table: pa.Table, header: Mapping[str, Any] | None = None) -> None:
    """Write an Arrow table atomically."""
    stamp = json.dumps({"format_version": FORMAT_VERSION, **(header or {})})
    table = table.replace_schema_metadata({**(table.schema.metadata or {}), _KEY: stamp})
    with atomic(path) as scratch:
        pq.write_table(table, scratch, write_page_checksum=True)


def read_table(path: str | Path) -> tuple[pa.Table, dict[str, Any]]:
    """Read a table and its header, refusing a truncated or altered file."""
    try:
        with pq.ParquetFile(path, page_checksum_verification=True) as file:
            table = file.read(use_threads=False)
        header = json.loads(table.schema.metadata[_KEY])
    except FileNotFoundError:
        raise
    except (pa.ArrowException, OSError, KeyError, TypeError, ValueError) as error:
        raise damaged(path, error) from None
    return table, without_version(header, path)


def write_frame(path: str | Path, frame: "pd.DataFrame", header: Mapping[str, Any] | None = None) -> None:
    """Write a data frame with its index."""
    write_table(path, pa.Table.from_pandas(frame), header)


def read_frame(path: str | Path) -> tuple["pd.DataFrame", dict[str, Any]]:
    """Read a data frame and its header."""
    table, header = read_table(path)
    return table.to_pandas(), header
