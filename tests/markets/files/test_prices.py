import csv
import zipfile
from datetime import date, datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cppilab.core.errors import InputError
from cppilab.markets.files import workbooks
from cppilab.markets.files.prices import read_prices
from cppilab.markets.spec import ReadOptions

EXPECTED = {"2021-03-12": 999.5, "2021-03-15": 1001.25, "2021-03-16": 1010.0}
DAYS = [date.fromisoformat(day) for day in EXPECTED]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "prices.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_prices(path, ReadOptions(**options))

    return read


def as_dict(file):
    return {f"{day:%Y-%m-%d}": close for day, close in file.closes.items()}


def table(header, row):
    """The expected closes, with `row` formatted from the date `d` and the close `c`."""
    return "\n".join(
        [header, *(row.format(d=d, c=c) for d, c in zip(DAYS, EXPECTED.values(), strict=True)), ""]
    )


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


PLAIN = table("date,close", "{d},{c}")
ROWS = [["Date", "Close"], *map(list, zip(DAYS, EXPECTED.values(), strict=True))]

LAYOUTS = {
    "plain": PLAIN,
    "no header": table("", "{d},{c}"),
    "reversed columns": table("close,date", "{c},{d}"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "row numbers": ",Date,X\n0,2021-03-12,999.5\n1,2021-03-15,1001.25\n2,2021-03-16,1010\n",
    "unnamed index": table(",SPX", "{d},{c}"),
    "R row names": table('"GSPC.Open" "GSPC.Close"', '"{d}" 5.5 {c}'),
    "aligned by spaces": table("Date          Closing price", "{d:%d %b %Y}      {c:,}"),
    "Markdown": table("| Date | Close |\n|---|---|", "| {d} | {c} |"),
    "separator line": table("sep=;\nDate;Close", "{d};{c}"),
    "each line quoted": table('"date,close"', '"{d},{c}"'),
    "titles and footer": table("Fund X\nAs of,2021-03-17\n2021-03-17\n\nDate,NAV", "{d},{c}")
    + "Mean,1003\n(c) X",
    "numbers in the title": table("Rows,3\nUpdated,2021-03-17,12\nDate,Close", "{d},{c}"),
    "repeated header": PLAIN + PLAIN,
    "units row": table("Date,Close,Volume\n,EUR,shares", "{d},{c},7"),
    "tiers": table("Price,Close,Low\nTicker,LOW,LOW\nDate,,", "{d},{c},1.5"),
    "previous close": table("Date,Prev Close,Close,Change %", "{d},5,{c},1%"),
    "adjusted only": table("Date,Open,Adj Close", "{d},5,{c}"),
    "total return index": table("Date,S&P 500 Total Return", "{d},{c}"),
    "Stooq": table("<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>", "^SPX,D,{d:%Y%m%d},000000,5,{c}"),
    "year, month, day": table("Year,Month,Day,Close", "{d.year},{d.month},{d.day},{c}"),
    "weekday column": table("Day,Date,Close", "{d:%a},{d},{c}"),
    "trailing separators": table("Date;Close", "{d};{c};"),
    "placeholders": PLAIN
    + "2021-03-17,null\n2021-03-18,.\n2021-03-19,#N/A N/A\n2021-03-22,\n2021-03-23,#DIV/0!\n",
    "German": "Datum;Eröffnung;Schlusskurs\n16.03.21;1;1.010,00 €\n"
    "15.03.21;1;1.001,25 €\n12.03.21;1;999,50 €\n",
    "French": "Date\tOuv.\tClôture\nven. 12 mars 2021\t1\t999,5\nlun. 15 mars 2021\t1\t1\u202f001,25\n"
    "mar. 16 mars 2021\t1\t1\u00a0010\n",
    "Swiss": "Datum;Kurs\n12.3.2021;CHF 999.50\n15.3.2021;CHF 1'001.25\n16.3.2021;CHF 1’010.00\n",
    "Polish": table("Data,Otwarcie,Zamknięcie,Wolumen", "{d},5,{c},7"),
    "Italian": table("Data;Apertura;Chiusura", "{d.day} marzo {d.year};5;{c}"),
    "Spanish": table("Fecha;Apertura;Cierre", "{d.day} de marzo de {d.year};5;{c}"),
    "dollars": table("Date,Close/Last", '{d:%m/%d/%Y},"${c:,.2f}"'),
    "exponents": table("date,close", "{d},{c:.6E}"),
    "serial dates": "Date,Close\n44267,999.5\n44270,1001.25\n44271,1010\n",
    "Unix times": "time,close\n1615559400,999.5\n1615815000,1001.25\n1615901400,1010\n",
}
DATE_FORMS = [
    "%d/%m/%Y",
    "%m/%d/%y",
    "%d/%m/%y",
    "%y-%m-%d",
    "%Y/%m/%d",
    "%Y. %m. %d.",
    "%d-%b-%y",
    "%d%b%Y",
    "%b %d, %Y",
    "%A, %B %d, %Y",
    "%a %d.%m.%Y",
    "%m/%d/%Y 4:00:00 PM",
    "%Y-%m-%dT00:00:00.000Z",
    "%Y-%m-%d 00:00:00+09:00",
    "%Y-%m-%d 23:00:00-05:00",
    "%d.%m.%Y 17:30 CET",
]


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(read, name):
    assert as_dict(read(LAYOUTS[name])) == EXPECTED


@pytest.mark.parametrize("form", DATE_FORMS)
def test_date_forms(read, form):
    assert as_dict(read(table("Date,Close", f'"{{d:{form}}}",{{c}}'))) == EXPECTED


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(
            (each, "Clôture")
            for each in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman")
        ),
        ("cp850", "Último"),
        ("cp1250", "Závěr"),
        ("cp1251", "Закрытие"),
    ],
)
def test_encodings(read, encoding, name):
    file = read(table(f"Date;X;{name}", "{d};5;{c}").encode(encoding))
    assert as_dict(file) == EXPECTED
    assert name in file.notes[1]


@pytest.mark.parametrize(
    ("content", "cause", "settings"),
    [
        (table("Date,SPX,SX5E", "{d},5,{c}"), "several columns.*--column", {"column": "sx5e"}),
        (table("", "{d},5,{c}"), "several columns.*--column", {"column": 3}),
        (table("Date,Gold price,SPX", "{d},5,{c}"), "several columns", {"column": "SPX"}),
        (table("Date,Open", "{d},{c}"), "named like a close.*--column", {"column": "Open"}),
        (table(",Close,Close,Open\n,A,B,B", "{d},5,{c},7"), "several columns", {"column": "B"}),
        (
            table("Date,Ticker,Close", "{d},A,5\n{d},B,{c}"),
            "stacks several series: 'A', 'B'",
            {"column": "B"},
        ),
        (table("Date,A,Date,B", "{d:%Y-01-%d},5,{d},{c}"), "several columns", {"column": "B"}),
        (table("Trade,Settle,Close", "{d},{d:%Y-04-%d},{c}"), "--date-column", {"date_column": "Trade"}),
        (
            "date,close\n2021-03-12T00:00+01:00,999.5\n2021-03-14T23:00Z,1001.25\n2021-03-15T23:00Z,1010\n"
            "2021-03-15T23:30+00:00,1010\n2021-03-15T23:00Z,1010\n2021-03-16T00:00+01:00,1010\n"
            "2021-03-15T00:00+01:00,1001.25",
            "conflicting",
            {"timezone": "Europe/Paris"},
        ),
    ],
)
def test_an_option_settles_each_refusal(read, content, cause, settings):
    with pytest.raises(InputError, match=cause):
        read(content)
    assert as_dict(read(content, **settings)) == EXPECTED


def test_day_or_month_first_is_never_guessed(read):
    content = "date,close\n01/02/2021,10\n01/03/2021,11\n01/04/2021,12\n"
    with pytest.raises(InputError, match=r"--date-order dmy or --date-order mdy \(`date_order` in the conf"):
        read(content)
    assert list(as_dict(read(content, date_order="dmy"))) == ["2021-02-01", "2021-03-01", "2021-04-01"]
    assert list(as_dict(read(content, date_order="mdy"))) == ["2021-01-02", "2021-01-03", "2021-01-04"]


def test_the_decimal_mark_is_never_guessed(read):
    content = "date;close\n2021-03-12;1.234\n2021-03-15;1.236\n"
    with pytest.raises(InputError, match=r"1.234 could be 1.234 or 1234.*--decimal"):
        read(content)
    assert list(read(content, decimal=",").closes) == [1234, 1236]
    assert list(read(content.replace(";", ",")).closes) == [1.234, 1.236]
    assert list(read("date;close;change\n2021-03-12;1.234;0,5%\n2021-03-15;1.236;0,2%\n").closes) == [
        1234,
        1236,
    ]


def test_two_digit_years_and_months(read):
    assert list(as_dict(read("date,close\n12/31/68,1\n12/31/99,2\n01/03/00,3\n"))) == [
        "1968-12-31",
        "1999-12-31",
        "2000-01-03",
    ]
    assert list(as_dict(read("month,close\n2020-01,1\n2020M02,2\nMar 2020,3\n"))) == [
        "2020-01-31",
        "2020-02-29",
        "2020-03-31",
    ]


def test_midnights_converted_to_utc_are_noticed(read):
    days = pd.bdate_range("2021-03-01", periods=15, tz="Europe/Paris")
    content = pd.Series(np.arange(100.0, 115), days.tz_convert("UTC"), name="close").to_csv()
    with pytest.raises(InputError, match="--timezone"):
        read(content)
    assert list(read(content, timezone="Europe/Paris").closes.index.date) == list(days.date)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("date,close\n", "no rows with a date"),
        ("<!DOCTYPE html>\n<html><body>Too many requests</body></html>", "web page"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"PAR1 cut short", "damaged"),
        (PLAIN + "2021-03-15,1002\n", "2021-03-15 has conflicting values, 1001.25 and 1002"),
        (PLAIN + "2021-03-17,0\n", "positive.*2021-03-17"),
        (PLAIN + "2021-03-17,(12.5)\n", "positive.*-12.5"),
        (PLAIN + "2021-02-30,1000\n", "line 5: '2021-02-30' is not a valid date"),
        (PLAIN + "2021-03-1x,1000\n", "line 5: '2021-03-1x' is not a date"),
        (PLAIN + ",1000\n2021-03-18,1000\n", "line 5: the date is missing"),
        (PLAIN.replace("2021-03-12", "2021-03-1x"), "line 2: '2021-03-1x' is not a date"),
        (PLAIN + "2021-03-17,10O0\n", "line 5: '10O0' is not a number"),
        (PLAIN + "2021-03-17,1,012.5\n", "line 5 has 3 cells"),
        (PLAIN + "2021-03-17;1012.5\n", "line 5.*separator"),
        (PLAIN + '2021-03-17,"1012,5"\n', "line 5.*decimal mark"),
        (PLAIN.replace("999.5", '"999.5'), "line 2 opens a quotation mark"),
        ("date,close\n2021-03-12,999,5\n2021-03-15,998,25\n", "line 2 has 3 cells"),
        ("date,close\n13/03/2021,1\n03/14/2021,1\n", "not a valid date"),
        ("date,x\n2021-03-12,0.01\n2021-03-15,-0.02\n2021-03-16,-0.004\n", "returns, not prices"),
        ("date,x\n2021-03-12,1%\n2021-03-15,2%\n", "returns, not prices"),
        ("date,daily return\n2021-03-12,0.01\n2021-03-15,0.02\n", "returns, not prices"),
        (table("Date,Close,Foo", "{d},null,{c}"), "'Close' holds no numbers"),
        (
            "date,close\n2021-01-03,1\n2021-02-03,1\n03/13/2021,1\n03/31/2021,1\n2021-01-04,1\n",
            "swapped day and month",
        ),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, content, cause):
    with pytest.raises(InputError, match=f"prices.csv: .*{cause}"):
        read(content)


def test_notes_say_what_was_understood(read):
    file = read(
        "Fund\nDate,Close,Adj Close\n16/03/2021,3,2\n15/03/2021,null,\n12/03/2021,2.5,1\nSource: us\n"
    )
    account = " ".join(file.notes)
    for part in (
        "'Close'",
        "day first",
        "1 row with no value",
        "1 row with no date",
        "newest first",
        "daily",
    ):
        assert part in account
    assert "--column 'Adj Close'" in account
    assert (file.closes.name, file.closes.index.name, file.closes.index.tz) == ("close", "date", None)


def test_a_last_line_cut_short_is_not_a_price(read):
    file = read(table("Date,Close,Volume", "{d},{c},7") + "2021-03-17,10")
    assert as_dict(file) == EXPECTED
    assert "middle of line 5" in file.warnings[0]


def test_workbooks(tmp_path):
    path = workbook(
        tmp_path / "a.xlsx", About=[["Made on", datetime(2021, 3, 17)]], Data=[["Title"], [], *ROWS]
    )
    assert as_dict(read_prices(path)) == EXPECTED
    workbook(path, Pasted=[[line] for line in PLAIN.split()])
    assert as_dict(read_prices(path)) == EXPECTED
    workbook(path, One=ROWS[:3], Two=ROWS)
    with pytest.raises(InputError, match=r"'One', 'Two'.*--sheet"):
        read_prices(path)
    assert as_dict(read_prices(path, ReadOptions(sheet="two"))) == EXPECTED


@pytest.mark.parametrize("indexed", [True, False])
def test_parquet(tmp_path, indexed):
    frame = pd.DataFrame(
        {"Date": pd.DatetimeIndex(DAYS, tz="Europe/Paris"), "Open": 5, "Close": EXPECTED.values()}
    )
    (frame.set_index("Date") if indexed else frame).to_parquet(tmp_path / "a.parquet")
    assert as_dict(read_prices(tmp_path / "a.parquet")) == EXPECTED


def test_limits(tmp_path, read, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(100_000_001)
    with pytest.raises(InputError, match="100,000,000 bytes"):
        read_prices(tmp_path / "huge.csv")
    with pytest.raises(InputError, match="1,000,000 rows"):
        read("1\n" * 1_000_001)
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD900000"] = 1, 1
    book.save(tmp_path / "sparse.xlsx")
    with pytest.raises(InputError, match="20,000,000 cells"):
        read_prices(tmp_path / "sparse.xlsx")
    with zipfile.ZipFile(workbook(tmp_path / "packed.xlsx", Data=ROWS), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2_000_000))
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(InputError, match="when unpacked"):
        read_prices(tmp_path / "packed.xlsx")


@given(
    cents=st.lists(st.integers(1_000, 10**9), min_size=25, max_size=39),
    start=st.dates(date(1970, 1, 1), date(2020, 1, 1)),
    form=st.sampled_from(DATE_FORMS),
    separator=st.sampled_from(",;\t|"),
    marks=st.sampled_from([",.", ".,", " ,", "'."]),
    step=st.sampled_from([1, -1]),
)
def test_what_is_written_is_read_back(tmp_path_factory, cents, start, form, separator, marks, step):
    days = pd.bdate_range(start, periods=len(cents))
    rows = [
        (day.strftime(form), f"{value / 100:,.2f}".translate(str.maketrans(",.", marks)))
        for day, value in zip(days, cents, strict=True)
    ]
    path = tmp_path_factory.getbasetemp() / "written.csv"
    with path.open("w", newline="") as stream:
        csv.writer(stream, delimiter=separator).writerows([("Date", "Close"), *rows[::step]])
    closes = read_prices(path).closes
    assert list(closes.index) == list(days)
    assert list(closes) == [value / 100 for value in cents]


@given(
    name=st.sampled_from(list(LAYOUTS)),
    at=st.integers(0, 90),
    gone=st.integers(0, 9),
    new=st.binary(max_size=3),
)
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, name, at, gone, new):
    content = LAYOUTS[name].encode()
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_bytes(content[:at] + new + content[at + gone :])
    try:
        assert (read_prices(path).closes > 0).all()
    except InputError as error:
        assert "damaged.csv" in str(error)


def test_vendors_files(vendor_data):
    folder = vendor_data / "price-files"
    for _, row in pd.read_csv(folder / "expected.csv", dtype=str, keep_default_na=False).iterrows():
        closes = list(as_dict(read_prices(folder / row.file, ReadOptions(column=row.column or None))).items())
        assert len(closes) == int(row.rows), row.file
        assert closes[0] == (row.first_date, float(row.first_close)), row.file
        assert closes[-1] == (row.last_date, float(row.last_close)), row.file
