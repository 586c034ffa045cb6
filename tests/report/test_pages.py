import browser
import pytest

pytestmark = pytest.mark.slow


def test_the_report_is_sound_in_chromium(site):
    assert browser.report_problems(site) == []
