import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

from cppilab import InputError, read_curve

DAYS = ["2021-03-15", "2021-03-16"]
KEY = "YC.B.U2.EUR.4F.G_N_A.SV_C_YM."
ZEROS = {0.5: [-0.0025, -0.002], 5.0: [0.0125, 0.013]}
CELLS = [
    (day, at, 100 * rates[row]) for row, day in enumerate(DAYS) for at, rates in enumerate(ZEROS.values())
]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "curve.csv").write_text(content, encoding="utf-8")
        return read_curve(tmp_path / "curve.csv", **options)

    return read


def wide(header):
    return f"{header}\n{DAYS[0]},-0.25,1.25\n{DAYS[1]},-0.2,1.3\n2021-03-17,ND,ND\n"


def long(header, row, *labels):
    return "\n".join(
        [header, *(row.format(d=day, t=labels[at], r=f"{rate:g}") for day, at, rate in CELLS), ""]
    )


LAYOUTS = {
    "letters": wide("date,6M,5Y"),
    "years": wide("date,0.5,5"),
    "words": wide("Datum,Zero 6 Monate (%),Zero 5 Jahre (%)"),
    "unit first": wide("date,m6,y5"),
    "the ECB's portal": wide(f'DATE,"Spot rate, {"x" * 80} ({KEY}SR_6M)","Spot rate ({KEY}SR_5Y)"'),
    "codes above": wide(f",{KEY}SR_6M,{KEY}SR_5Y\nCollection:,End,End\nPeriod\\Unit:,[Percent],[Percent]"),
    "basis points": f"date,6M (bp),5Y (bp)\n{DAYS[0]},-25,125\n{DAYS[1]},-20,130\n",
    "European": "Datum;6M;5J\n16.03.2021;-0,2;1,3\n15.03.2021;-0,25;1,25\n",
    "long": long("date,maturity,rate", "{d},{t},{r}", 0.5, 5),
    "long in months": long("date,maturity_months,yield", "{d},{t},{r}", 6, 60),
    "long with no heading": long("", "{t},{d},{r}", "6M", "5Y"),
    "the ECB's service": long(
        "KEY,FREQ,DATA_TYPE_FM,TIME_PERIOD,OBS_VALUE,DECIMALS", KEY + "{t},B,{t},{d},{r},6", "SR_6M", "SR_5Y"
    )
    + f"{KEY}IF_5Y,B,IF_5Y,{DAYS[0]},9,6\n{KEY}PY_5Y,B,PY_5Y,{DAYS[0]},8,6\n",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(read, name):
    curve = read(LAYOUTS[name])
    assert list(curve.index.strftime("%F")) == DAYS
    assert list(curve) == list(ZEROS)
    assert pytest.approx(np.array(list(ZEROS.values()))) == curve.to_numpy().T


def test_what_is_assumed_is_said(read):
    notes = " ".join(read(LAYOUTS["letters"]).attrs["notes"])
    assert (
        "assumed to be continuously compounded zero rates. If they are par yields, set quote='par'" in notes
    )
    assert "per cent a year, since" in notes


@pytest.mark.parametrize(
    "header",
    [
        'Date,"6 Mo","5 Yr"',
        "Time Period,RIFLGFCM06_N.B,RIFLGFCY05_N.B",
        "DATE,DGS6MO,DGS5",
        "date,Par 6M,Par 5Y",
    ],
)
def test_known_par_layouts_are_bootstrapped(read, header):
    curve = read(wide(header))
    assert curve.equals(read(LAYOUTS["letters"], quote="par"))
    assert "par yields" in " ".join(curve.attrs["notes"])
    assert read(wide(header), quote="zero").equals(read(LAYOUTS["letters"]))


@pytest.mark.parametrize("coupons", [1, 2])
def test_a_flat_par_curve_is_its_continuous_equivalent(read, coupons):
    curve = read("date,1Y,7Y,30Y\n2021-03-15,6,6,6\n2021-03-16,,6,6\n", quote="par", coupons=coupons)
    assert curve.stack().dropna().to_numpy() == pytest.approx([coupons * np.log1p(0.06 / coupons)] * 5)


@pytest.mark.parametrize("yields", [[4.9, 5.1, 4.6, 4.0, 3.9, 4.2], [-0.6, -0.55, -0.5, None, 0.1, 0.9]])
def test_the_bootstrap_equals_quantlib(read, yields):
    months, today = [3, 6, 24, 60, 120, 360], ql.Date(15, 3, 2021)
    cells = ",".join("" if each is None else str(each) for each in yields)
    content = f"date,{','.join(f'{each}M' for each in months)}\n2021-03-15,{cells}\n"
    ours = read(content, quote="par", rate_unit="percent").iloc[0]
    basis, helpers = ql.Thirty360(ql.Thirty360.BondBasis), []
    with ql.SavedSettings():
        ql.Settings.instance().evaluationDate = today
        for life, rate in zip(months, yields, strict=True):
            if rate is not None:
                dates = ql.MakeSchedule(
                    today, today + ql.Period(life, ql.Months), ql.Period("6M"), backwards=True
                )
                helpers.append(
                    ql.FixedRateBondHelper(ql.makeQuoteHandle(100), 0, 100, dates, [rate / 100], basis)
                )
        theirs = [rate for _, rate in ql.PiecewiseLinearZero(today, helpers, basis).nodes()[1:]]
    assert list(ours) == pytest.approx(theirs, abs=1e-10)


def test_svensson_by_hand_wide_and_long(read):
    values = {"BETA0": 4, "BETA1": -2, "BETA2": 1, "BETA3": 3, "TAU1": 2, "TAU2": 1}
    curve = read(f"Date,{','.join(values)}\n{DAYS[0]},4,-2,1,3,2,1\n{DAYS[1]},4,-2,1,0,2,-999.99\n")
    first, second = 1 - np.exp(-1), (1 - np.exp(-2)) / 2
    three = 4 - 2 * first + first - np.exp(-1)
    assert list(100 * curve[2.0]) == pytest.approx([three + 3 * (second - np.exp(-2)), three])
    rows = "".join(f"{KEY}{name},{DAYS[0]},{value}\n" for name, value in values.items())
    assert read("KEY,TIME_PERIOD,OBS_VALUE\n" + rows).equals(curve[:1])


@pytest.mark.parametrize(
    ("content", "cause", "settings"),
    [
        ("date,6M,5Y\n2021-03-15,0.25,0.5\n", "unit.*rate_unit='percent'", {"rate_unit": "percent"}),
        ("date,DE 5Y,FR 5Y\n2021-03-15,0.5%,2%\n", "same maturity.*series=", {"series": "DE"}),
        (
            "date,land,tenor,rate\n2021-03-15,DE,5Y,0.5%\n2021-03-15,FR,5Y,2%\n"
            "2021-03-12,DE,5Y,1%\n2021-03-12,FR,5Y,3%\n",
            "stacks several series: 'DE', 'FR'",
            {"series": "DE"},
        ),
    ],
)
def test_an_option_settles_each_refusal(read, content, cause, settings):
    with pytest.raises(InputError, match=f"curve.csv: .*{cause}"):
        read(content)
    assert read(content, **settings).loc["2021-03-15", 5.0] == 0.005


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (wide("date,close,open"), "headed by a maturity"),
        ("date,12,24,36\n2021-03-15,1,2,3\n", "seem not to be years"),
        ("date,beta0,beta1,beta2,beta3,tau1\n2021-03-15,1,2,3,4,5\n", "lack tau2"),
        ("date,beta0,beta1,beta2,tau1\n2021-03-15,1,2,3,-5\n", "tau of 2021-03-15"),
        (wide("date,6M,5Y") + "2021-03-15,1,2\n", "2021-03-15 has two different curves"),
        (wide("date,6M,5Y") + "2021-03-18,1,2x\n", "line 5: '2x' is not a number"),
        ("date,1Y,5Y\n2021-03-15,150,250\n", "beyond the limit"),
        ('Date,"1 Yr","29 Yr","30 Yr"\n2021-03-15,1,1,60\n', "no zero rates match"),
    ],
)
def test_refusals(read, content, cause):
    with pytest.raises(InputError, match=f"curve.csv: .*{cause}"):
        read(content)


def test_the_ecb_s_parameters_give_its_zero_rates(vendor_data):
    zeros = read_curve(vendor_data / "data/eur_zero_curve.csv")
    evaluated = read_curve(vendor_data / "data/eur_svensson.csv")
    pd.testing.assert_frame_equal(evaluated[zeros.columns], zeros, atol=1e-8, rtol=0)
    published = read_curve(vendor_data / "curve-files/ECB_SDW_SR_30Y.csv")[30.0]
    assert (evaluated[30.0] - published).dropna().abs().max() < 1e-7


def test_bootstrapped_treasury_yields_lie_near_the_fed_s_zero_rates(vendor_data):
    zeros = read_curve(vendor_data / "data/us_zero_curve.csv")
    ours = read_curve(vendor_data / "data/us_par_curve.csv", quote="par")
    assert (ours - zeros)[[2.0, 5.0]].abs().median().max() < 0.0005
    release = read_curve(vendor_data / "curve-files/FRB_H15.csv")
    pd.testing.assert_frame_equal(release, ours.loc[release.index, release.columns], atol=1e-15, rtol=0)
    assert read_curve(vendor_data / "curve-files/FED-SVENY_quandl.csv").iloc[-1].equals(zeros.iloc[-1])
    for quote, tolerance in ((None, 0), ("svensson", 1e-6), ("par", 2e-4)):
        first = read_curve(vendor_data / "curve-files/feds200628_head.csv", quote=quote)
        assert first.iloc[0][5.0] == pytest.approx(zeros.iloc[0][5.0], abs=tolerance)


def test_the_treasury_s_first_days_of_a_month_are_month_first(read):
    curve = read("Date,1 Mo,10 Yr\n01/05/2021,0.08,0.96\n01/04/2021,0.09,0.93\n")
    assert list(curve.index.strftime("%F")) == ["2021-01-04", "2021-01-05"]
    with pytest.raises(InputError, match="ambiguous"):
        read("Date,1 Mo,10 Yr\n01/02/2021,0.08,0.96\n01/03/2021,0.09,0.93\n")
