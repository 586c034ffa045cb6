import json

import numpy as np
import pandas as pd
import pytest

from cppilab.core.errors import InputError
from cppilab.core.files import atomic, read_json, write_json
from cppilab.core.parquet import read_columns, read_frame, write_columns, write_frame


def test_a_failed_write_leaves_the_earlier_file_and_nothing_else(tmp_path):
    file = tmp_path / "kept.txt"
    file.write_text("earlier")
    with pytest.raises(OSError, match="disk full"), atomic(file) as scratch:
        scratch.write_text("half")
        raise OSError("disk full")
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], "earlier")


def test_json_carries_its_format_and_a_later_one_is_refused(tmp_path):
    file = tmp_path / "stored.json"
    write_json(file, {"name": "é"})
    assert json.loads(file.read_bytes()) == {"format_version": 1, "name": "é"}
    assert read_json(file) == {"name": "é"}
    file.write_text('{"format_version": 2}')
    with pytest.raises(InputError, match=r"stored\.json: stored in format 2"):
        read_json(file)


def test_columns_come_back_exactly_and_pandas_reads_them(tmp_path):
    file, columns = tmp_path / "x.parquet", np.array([[0.1, np.nan, 1e-300], [1 / 3, -np.inf, 2.0]])
    write_columns(file, ["a", "b"], columns, {"shape": [2, 3]})
    values, header = read_columns(file)
    np.testing.assert_array_equal(values, columns)
    np.testing.assert_array_equal(pd.read_parquet(file)["b"], columns[1])
    assert header == {"shape": [2, 3]}


@pytest.mark.parametrize("kept", [0, 3, 100, -1])
def test_a_truncated_table_is_refused(tmp_path, kept):
    file = tmp_path / "x.parquet"
    write_frame(file, pd.DataFrame({"close": np.arange(100.0)}))
    file.write_bytes(file.read_bytes()[:kept])
    with pytest.raises(InputError, match=r"x\.parquet: the file is damaged"):
        read_frame(file)
