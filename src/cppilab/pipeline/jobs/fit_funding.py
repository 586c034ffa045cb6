"""Fit what moves beside the asset in a study's simulations: the yield curve, and a safe asset."""

from pathlib import Path

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.files import write_json
from cppilab.core.parquet import read_frame
from cppilab.markets.curve import checked_curve
from cppilab.pipeline.tasks import FitFunding, Funded
from cppilab.studies.funding import Funding


def fit_funding(
    task: FitFunding,
    sample: Path | None,
    rates: Path | None,
    curve: Path | None,
    safe: Path | None,
    payments: Path | None,
    prospect: Path,
) -> None:
    closes = read_frame(sample)[0]["close"] if sample else None
    try:
        found = load_funding(task.funding, rates, curve, safe, payments).prospect(closes, task.frequency)
    except InputError as error:
        raise InputError(f"studies.{task.name}: {error}") from None
    write_json(prospect, found.model_dump(mode="json"))


def load_funding(
    task: Funded, rates: Path | None, curve: Path | None, safe: Path | None, payments: Path | None
) -> Funding:
    """From the files of the samples that a study has."""

    def read(file: Path, role: str) -> pd.DataFrame:
        frame = read_frame(file)[0]
        frame.attrs["source"] = task.sources[role]
        return frame

    curves = read(curve, "curve") if curve else task.curve
    return Funding(
        read(rates, "rates")["rate"] if rates else task.rate,
        None if curves is None else checked_curve(curves),
        read(safe, "safe")["close"] if safe else None,
        read(payments, "payments")["payment"] / task.capital if payments else None,
        task.rate_volatility,
    )
