import pytest

from cppilab.core.errors import InputError
from cppilab.core.spec import Spec, parse


class Settings(Spec):
    title: str = ""
    share: float | None = None
    levels: list[float] = []


def test_numbers_take_per_cent_and_text_stays_text():
    found = parse(Settings, {"title": "90%", "share": "2.1 %", "levels": ["-0,5%", 0.3]})
    assert found == Settings(title="90%", share=0.021, levels=[-0.005, 0.3])


@pytest.mark.parametrize("text", ["ninety%", "nan%", "%", "1,000%"])
def test_what_is_no_number_is_refused_by_its_key(text):
    with pytest.raises(InputError, match="share: "):
        parse(Settings, {"share": text})
