import pytest

from cppilab.core.errors import InputError
from cppilab.core.spec import parse
from cppilab.studies.spec import Study

STUDY = {"market": "spx", "horizon": 5, "rate": 0.03, "strategies": ["standard"]}


def test_every_share_takes_per_cent_and_a_study_survives_being_stored():
    def study(share):
        return parse(
            Study,
            {
                "market": {"a": share(60), "b": share(40)},
                "horizon": 5,
                "curve": {"6M": share(2), "5": share(3)},
                "strategies": {"tipp": {"lock_in": share(80)}},
                "fund": {"fee": share(1)},
                "grid": {"band": [share(5), share(10)]},
                **{key: share(2) for key in ("dividend_yield", "rate_volatility", "contribution")},
                **{key: share(90) for key in ("guarantee", "shortfall_limit")},
            },
        )

    written, plain = study(lambda number: f"{number}%"), study(lambda number: number / 100)
    assert written == plain == Study.model_validate_json(written.model_dump_json())
    assert written.curve == {0.5: 0.02, 5: 0.03}
    assert written.at({})["tipp"].contribution == 0.02


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        ({"start": "1/1/1990"}, "start: '1/1/1990' is not a date; write it as 1990-01-01"),
        ({"end": "31.12.2020"}, "end: '31.12.2020' is not a date; write it as 2020-12-31"),
        ({"start": "1/2/1990"}, "write it as 1990-01-02 or 1990-02-01"),
        ({"start": 1990}, "write it as 1990-01-01"),
        ({"guarantee": 90}, "write 90% or 0.9"),
        ({"rate": None}, "rate: give a rate such as 3%, or a `curve`"),
        ({"curve": {"1": 0.0, "9": 0.02}, "guarantee": 1.1}, "at a rate of 1.00% over 5 years"),
        ({"rate_volatility": "1%"}, "rate_volatility: needs a curve"),
        ({"curve": "3%"}, "A single number is a `rate`"),
        ({"curve": {"5": 2.6}}, "curve: the rates reach 2.6; write 3% a year as 0.03 or 3%"),
        ({"curve": {"soon": 0.02}}, "curve: 'soon' is not a maturity"),
        ({"market": {"a": 60, "b": 40}}, "write them as 60% or 0.6"),
        ({"market": ["a", "b"]}, "market: give a market's name, or weights"),
        ({"capital": 100}, "capital: has no effect without `payments`"),
        ({"contribution": 1, "fund": {"contribution": 2}}, "fund.contribution: is set on the study too"),
    ],
)
def test_a_mistake_gets_advice(change, advice):
    with pytest.raises(InputError) as error:
        parse(Study, STUDY | change)
    assert advice in str(error.value)


def test_the_schema_has_both_forms_of_a_curve_and_a_market_and_needs_no_rate():
    schema = Study.model_json_schema()
    for key in ("curve", "market"):
        assert {form["type"] for form in schema["properties"][key]["anyOf"]} == {"string", "object", "null"}
    assert schema["required"] == ["strategies"]
