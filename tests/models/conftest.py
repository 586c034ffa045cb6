import pandas as pd
import pytest


@pytest.fixture(scope="session")
def weekly_index(vendor_data):
    """Weekly simple returns of the S&P 500."""
    closes = pd.read_csv(vendor_data / "data" / "spx.csv", index_col=0, parse_dates=True)["close"]
    return closes.resample("W-FRI").last().dropna().pct_change()
