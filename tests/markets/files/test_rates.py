import numpy as np
import pytest

from cppilab.core.errors import InputError
from cppilab.markets.files.rates import read_rates
from cppilab.markets.spec import ReadOptions


def write(folder, header, first, second):
    path = folder / "rates.csv"
    path.write_text(f"{header}\n2020-01-13,{first}\n2020-01-14,.\n2020-01-15,{second}\n")
    return path


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("date,rate_pct", "3.000", "-0.500"),
        ("date,Rate (%)", "3", "-0.5"),
        ("date,rate", "3%", "-0.5 %"),
        ("DATE,DTB3", "3", "-0.5"),
        ("observation_date,DGS3MO", "3", "-0.5"),
        ("date,EONIA", "3", "-0.5"),
        ("Unit:,Percent per year\ndate,rate", "3", "-0.5"),
        ("date,rate_decimal", "0.03", "-0.005"),
        ("Effective Date,Rate (%),1st Percentile (%),Volume", "3,2,80", "-0.5,-1,90"),
    ],
)
def test_a_stated_unit_is_used_and_reported(tmp_path, header, first, second):
    file = read_rates(write(tmp_path, header, first, second))
    assert list(file.rates) == [0.03, -0.005]
    assert "a year, as " in file.notes[-1]


def test_an_unstated_unit_is_asked_for(tmp_path):
    path = write(tmp_path, "DATE,RATE", "0.05", "0.04")
    with pytest.raises(InputError, match=r"--rate-unit percent.*`rate_unit`"):
        read_rates(path)
    assert list(read_rates(path, ReadOptions(rate_unit="plain")).rates) == [0.05, 0.04]
    assert list(read_rates(path, ReadOptions(rate_unit="percent")).rates) == [0.0005, 0.0004]


def test_per_cent_taken_as_plain_is_refused(tmp_path):
    with pytest.raises(InputError, match="300% a year"):
        read_rates(write(tmp_path, "date,rate", "3", "2"), ReadOptions(rate_unit="plain"))


@pytest.mark.parametrize(("name", "printed"), [("usd_overnight", 0.0222), ("eur_overnight", 0.0209)])
def test_overnight_means_of_pluzanski_and_prigent(vendor_data, name, printed):
    rates = read_rates(vendor_data / "data" / f"{name}.csv").rates
    assert rates["2005":"2011"].mean() == pytest.approx(printed, abs=1e-4)


@pytest.mark.parametrize(
    "header", ["DATE,RF", "observation_date,MYRATE", "Returns in percent\ndate,RF", "date,Rate (% per month)"]
)
def test_neither_a_layout_nor_a_period_s_return_passes_for_annual_per_cent(tmp_path, header):
    with pytest.raises(InputError, match="must be annual"):
        read_rates(write(tmp_path, header, "0.33", "0.35"))


def test_simple_rates_are_converted_on_request(tmp_path):
    rates = read_rates(write(tmp_path, "DATE,DFF", "5", "0"), ReadOptions(day_count="actual/360")).rates
    assert list(np.exp(rates / 365.25)) == pytest.approx([1 + 0.05 / 360, 1], abs=1e-15)
