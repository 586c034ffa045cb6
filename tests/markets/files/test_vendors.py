"""Forms that particular vendors, spreadsheets and languages give to a file. All the files are invented."""

import struct
from datetime import date, datetime
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from cppilab import InputError, read_prices

DAYS = pd.bdate_range("2021-03-08", periods=15)
CLOSES = [100.5 + day for day in range(15)]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "p.xls").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_prices(tmp_path / "p.xls", **options)

    return read


def table(header, row, days=DAYS, values=CLOSES):
    return "\n".join([header, *(row.format(d=d, c=c) for d, c in zip(days, values, strict=False)), ""])


def is_expected(closes, days=DAYS):
    return closes.to_dict() == dict(zip(days, CLOSES, strict=False))


@pytest.mark.parametrize(
    ("header", "row", "encoding"),
    [
        ("日期,股票代码,名称,前收盘,收盘价,涨跌幅", "{d:%F},'000300,沪深300,7,{c},0.5", "gbk"),
        ("交易日期,開盤價,收盤價", "{d:%Y/%m/%d},7,{c}", "big5"),
        ("日付,始値,終値,調整後終値,出来高", "{d.year}年{d.month}月{d.day}日,7,{c},8,9", "cp932"),
        ("基準日,基準価額(円),純資産総額(百万円)", "{d:%Y/%m/%d}(月),{c},9", "cp932"),
        ("일자,종가,대비,시가", "{d.year}년 {d.month}월 {d.day}일,{c},1,7", "cp949"),
        ("날짜,종가,오픈,변동 %", "{d:%Y- %m- %d},{c},7,1%", "utf-8"),
        ("年,月,日,終値", "{d.year},{d.month},{d.day},{c}", "utf-8"),
        ("date,preclose,close,pct_chg", "{d:%F},7,{c},1", "ascii"),
        ("date,close,close_prev,next close", "{d:%F},{c},7,8", "ascii"),
        ("Date,TOT_RETURN_INDEX_GROSS_DVDS", "{d:%F},{c}", "ascii"),
        ("Date,Total Return (Net Dividends),Daily return", "{d:%F},{c},0.01", "ascii"),
        ("Date,Indice de rendement global", "{d:%F},{c}", "ascii"),
        ("日付,前営業日終値,終値,終値調整値", "{d:%F},7,{c},8", "cp932"),
        ("净值日期,累计净值,单位净值", "{d:%F},7,{c}", "gbk"),
        ("时间,开盘,收盘", '"{d:%F},一",7,{c}', "gbk"),
        ("date,close_qfq,close", "{d:%F},7,{c}", "ascii"),
        ("Date,Dow Jones Industrial Average", "{d:%F},{c}", "ascii"),
        ("Date,High Yield Total Return", "{d:%F},{c}", "ascii"),
        ("Date,Return Index,Change %", "{d:%F},{c},1", "ascii"),
    ],
)
def test_headings(read, header, row, encoding):
    assert is_expected(read(table(header, row).encode(encoding)))


@pytest.mark.parametrize("header", ["", ",Index", "yyyymm,P", "Date,P"])
@pytest.mark.parametrize("form", ["%Y%m", "%Y.%m", "%m.%Y", "%Ym%m", "%Y:%m"])
def test_months_as_numbers(read, header, form):
    months = pd.date_range("1871-08-31", periods=15, freq="ME")
    content = table(header, f"{{d:{form}}},{{c}}", months).replace("1871.10", "1871.1")
    assert is_expected(read(content + "\nAnnual figures\n,Index\n1872,5\n"), months)


def test_a_year_and_a_month_in_columns_of_their_own(read):
    months = pd.date_range("1998-08-31", periods=15, freq="ME")
    assert is_expected(read(table("Year,Month,Close", "{d.year},{d.month},{c}", months)), months)
    assert is_expected(read(table("Year,Month,Time,Close", "{d.year},{d.month},{d:%F},{c}")))


def test_prices_that_look_like_months_stay_prices(read):
    assert list(read(table("Close,Date", "{c},{d:%F}", values=[1999.01, 1999.02, 1999.03]))) == [
        1999.01,
        1999.02,
        1999.03,
    ]


@pytest.mark.parametrize("ticks", [1, 10**3, 10**9])
@pytest.mark.parametrize("start", ["1928-01-03", "1969-12-22", "1970-08-10", "1973-02-26"])
def test_unix_times_on_both_sides_of_1970(read, ticks, start):
    days = pd.bdate_range(start, periods=15)
    stamps = [int(day.timestamp()) * ticks for day in days]
    assert is_expected(read(table("time,close", "{d},{c}", stamps)), days)


@pytest.mark.parametrize("form", ["%d%m%Y", "%y%m%d"])
def test_other_digits_are_not_taken_for_unix_times(read, form):
    with pytest.raises(InputError, match="neither serial numbers nor Unix times"):
        read(table("date,close", f"{{d:{form}}},{{c}}"))


@pytest.mark.parametrize(
    "error", ["#NAME?", "#¿NOMBRE?", "#ИМЯ?", "#Н/Д", "#N/A N/A", "#名前?", "Err:502", "#####"]
)
@pytest.mark.parametrize("at", [0, 5, 14])
def test_a_formula_s_error_for_a_date_is_skipped_with_a_warning(read, error, at):
    days = list(DAYS.strftime("%F"))
    days[at] = error
    with pytest.warns(UserWarning, match=f"formula's error for a date, from line {at + 2}"):
        assert list(read(table("Dates,PX_LAST", "{d},{c}", days)).index) == list(DAYS.delete(at))


def test_a_formula_s_error_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Dates", "PX_LAST"), ("#NAME?", 7), *zip(DAYS, CLOSES, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    with pytest.warns(UserWarning, match="from row 2"):
        assert is_expected(read_prices(tmp_path / "a.xlsx"))


def test_a_formula_s_error_in_a_workbook_of_excel_97():
    with pytest.warns(UserWarning, match="formula's error for a date, from row 2"):
        assert len(read_prices(Path(__file__).with_name("formula_error.xls"))) == 9


def test_workbooks_that_are_markup(read):
    cells = (
        '<Row><Cell ss:Index="2"><Data ss:Type="DateTime">{d:%F}T00:00:00.000</Data></Cell>'
        '<Cell ss:Index="4"><Data ss:Type="Number">{c}</Data><Comment><Data>1</Data></Comment></Cell></Row>'
    )
    head = (
        '\ufeff\ufeff<?xml version="1.0"?><Workbook><Worksheet ss:Name="S&P"><Table><Row>'
        '<Cell/><Cell ss:MergeAcross="1"><Data>Date</Data></Cell><Cell><Data>NAV</Data></Cell></Row>'
    )
    assert is_expected(read(table(head, cells) + "</Table></Worksheet></Workbook>", sheet="S&P"))
    page = table("<html><table><tr><th>Date<th>Open<th>Close", "<tr><td>{d:%F}<td>7<td><b>{c}</b>")
    assert is_expected(read(page + "</table>"))


def test_a_worksheet_of_excel_2(read):
    def record(kind, body):
        return struct.pack("<HH", kind, len(body)) + body

    def cell(row, column, value):
        place = struct.pack("<HH3x", row, column)
        if isinstance(value, str):
            return record(4, place + bytes([len(value)]) + value.encode())
        return record(3, place + struct.pack("<d", value))

    rows = [("Date", "Close"), *zip((DAYS - datetime(1899, 12, 30)).days, CLOSES, strict=True)]
    cells = b"".join(
        cell(at, column, value) for at, row in enumerate(rows) for column, value in enumerate(row)
    )
    assert is_expected(read(record(9, struct.pack("<HH", 2, 16)) + cells + record(10, b"")))


def test_a_zero_is_a_holiday_unless_it_ends_the_prices_on_an_ordinary_day(read):
    with pytest.warns(UserWarning, match="1 row with a price of 0, from 2021-03-09"):
        assert len(read(table("date,close", "{d:%F},{c:.2f}", values=[5, 0, 6]))) == 2
    with pytest.warns(UserWarning, match="price of 0"):
        assert len(read("date,close\n2020-12-23,5\n2020-12-24,6\n2020-12-25,0.00\n")) == 2
    with pytest.raises(InputError, match="must be positive"):
        read(table("date,close", "{d:%F},{c}", values=[5, 6, 0]))


def test_stamps_with_no_zone(read):
    def written(days):
        return table("date,close", "{d:%F %T},{c}", days)

    utc = DAYS.tz_localize("Europe/Berlin").tz_convert("UTC")
    with pytest.raises(InputError, match="timezone='Europe/Paris'"):
        read(written(utc))
    assert is_expected(read(written(utc), timezone="Europe/Berlin"))
    serials = (utc.tz_localize(None) - datetime(1899, 12, 30)) / pd.Timedelta(days=1)
    assert is_expected(read(table("date,close", "{d:.6f},{c}", serials), timezone="Europe/Berlin"))
    assert is_expected(read(written(DAYS), timezone="America/New_York"))
    with pytest.warns(UserWarning, match="kept as written"):
        assert is_expected(read(written(DAYS + pd.Timedelta(hours=15)), timezone="Asia/Tokyo"))


@pytest.mark.parametrize(("heading", "name"), [("gvkey", 1690), ("ts_code", "000001.sz"), ("Anything", "B")])
def test_a_series_and_its_column_are_chosen_apart(read, heading, name):
    cell = {1690: "001690", "000001.sz": "000001.SZ"}.get(name, name)
    content = table(f"{heading},date,close,adj close", f"7,{{d:%F}},5,4\n{cell},{{d:%F}},6,{{c}}")
    with pytest.raises(InputError, match=f"stacks several series: .*'{cell}'.*series='NAME'"):
        read(content)
    assert is_expected(read(content, series=name, column="adj close"))
    with pytest.raises(InputError, match=f"no series 'Z'. Choose from .*'{cell}'"):
        read(content, series="Z")


def test_two_securities_are_not_joined_end_to_end(read):
    with pytest.raises(InputError, match="stacks several series"):
        read("permno,date,prc\n10001,2020-01-02,5\n10001,2020-01-03,6\n10002,2020-01-06,7\n")


def test_a_series_among_columns(read):
    content = table(",Close,Close,Adj Close,Adj Close\n,A,B,A,B", "{d:%F},5,6,7,{c}")
    assert is_expected(read(content, series="B", column="Adj Close"))


RETURNS = np.random.default_rng(2).normal(0, 0.01, 15).round(4)


@pytest.mark.parametrize(
    ("unit", "values"),
    [
        ("plain", RETURNS),
        ("percent", 100 * RETURNS),
        ("gross", 1 + RETURNS),
        ("log", np.log1p(RETURNS)),
        ("log_percent", 100 * np.log1p(RETURNS)),
    ],
)
def test_returns_are_refused_until_their_unit_is_given(read, unit, values):
    content = table("date,gross return", "{d:%F},{c}", values=values)
    with pytest.raises(InputError, match=r"returns, not prices.*returns='UNIT'"):
        read(content)
    assert list(read(content, returns=unit)) == pytest.approx(list(100 * np.cumprod(1 + RETURNS)))


def test_values_that_scatter_around_1_pass_only_if_they_are_said_to_be_prices(read):
    content = table("date,fund", "{d:%F},{c}", values=1 + RETURNS)
    with pytest.raises(InputError, match="looks like returns"):
        read(content)
    with pytest.warns(UserWarning, match="scatter around 1"):
        read(table("date,fund", "{d:%F},{c}", values=1 + RETURNS[:10]), column="fund")


def test_returns_with_a_base_date_a_missing_mark_or_the_wrong_unit(read):
    def written(*values):
        return table("date,r", "{d:%F},{c}", values=values)

    assert list(read(written("", 10, -10), returns="percent")) == pytest.approx([100, 110, 99])
    assert list(read(written(-99.99, 10, -10), returns="percent")) == pytest.approx([110, 99])
    with pytest.raises(InputError, match="2021-03-09 is marked as missing"):
        read(written(1, -99.99, 1), returns="percent")
    with pytest.raises(InputError, match="cannot hold returns in plain units"):
        read(written(0.9, -0.5, 0.4), returns="plain")


def test_a_young_fund_near_1_is_not_taken_for_gross_returns(read):
    assert len(read(table("date,Total return", "{d:%F},{c}", values=[1, *np.cumprod(1 + RETURNS)]))) == 15


def test_french_s_market_is_its_excess_return_plus_cash(vendor_data):
    file = vendor_data / "curve-files/french_daily_returns.csv"
    with pytest.warns(UserWarning, match="column='Mkt-RF \\+ RF'"):
        read_prices(file, returns="percent", column="Mkt-RF")
    ours = read_prices(file, returns="percent", column="Mkt-RF + RF")
    rows = pd.read_csv(file, skiprows=4, nrows=len(ours))
    assert ours.index[0].date() == date(1926, 7, 1)
    assert list(ours) == pytest.approx(list(100 * (1 + (rows["Mkt-RF"] + rows["RF"]) / 100).cumprod()))
