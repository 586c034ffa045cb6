"""Versioned, checksummed Parquet files with a JSON header."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from cppilab.core.arrays import Floats
from cppilab.core.files import atomic, damaged, stamped, unstamped

if TYPE_CHECKING:
    import pandas as pd

_KEY = b"cppilab"


def write_table(path: str | Path, table: pa.Table, header: Mapping[str, Any] | None = None) -> None:
    """Write an Arrow table atomically."""
    stamp = json.dumps(stamped(header or {}))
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
    return table, unstamped(header, path)


def write_frame(path: str | Path, frame: "pd.DataFrame", header: Mapping[str, Any] | None = None) -> None:
    """Write a data frame with its index."""
    write_table(path, pa.Table.from_pandas(frame), header)


def read_frame(path: str | Path) -> tuple["pd.DataFrame", dict[str, Any]]:
    """Read a data frame and its header."""
    table, header = read_table(path)
    return table.to_pandas(), header


def write_columns(
    path: str | Path, names: Sequence[str], columns: Floats, header: Mapping[str, Any] | None = None
) -> None:
    """Write each row of a matrix as a named column. Going by buffers spares short jobs the import of pandas."""
    arrays = [
        pa.Array.from_buffers(pa.float64(), len(column), [None, pa.py_buffer(column)])
        for column in np.ascontiguousarray(columns, np.float64)
    ]
    write_table(
        path, pa.Table.from_arrays(arrays, schema=pa.schema((name, pa.float64()) for name in names)), header
    )


def read_columns(path: str | Path) -> tuple[Floats, dict[str, Any]]:
    """Read the matrix that `write_columns` wrote, and its header."""
    table, header = read_table(path)
    return np.array([np.from_dlpack(column.combine_chunks()) for column in table.columns]), header
