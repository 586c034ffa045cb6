import re
import shutil
import subprocess

import pytest
from browser import DESKTOP, PHONE, open_page, report_problems

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("study")]

_FITS = """() => {
    const box = selector => document.querySelector(selector).getBoundingClientRect();
    return {bottom: box(".brief").bottom, plot: box(".fan .plot").height, wide: document.documentElement.scrollWidth};
}"""


def address(project, study):
    return (project / f"reports/study-study-{study}.html").as_uri()


def first_sheet(pdf, page=1):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    text = subprocess.check_output(
        ["pdftotext", "-raw", "-f", str(page), "-l", str(page), pdf, "-"], text=True
    )
    return " ".join(text.split())


def test_no_page_needs_the_network_scrolls_sideways_or_has_a_broken_link(project):
    assert report_problems(project / "reports") == []


def test_the_answer_fits_one_screen_and_one_sheet_and_the_slider_moves_it(project, chapters, tmp_path):
    with open_page() as page:
        for study in ("plain", "hopeless", "plan", "vetoed"):
            page.goto(address(project, study))
            found = page.evaluate(_FITS)
            assert found["bottom"] <= DESKTOP["height"], study
            assert found["plot"] > 150, study
        for paper in ("A4", "Letter"):
            page.pdf(path=tmp_path / "sheet.pdf", format=paper)
            assert re.search(
                "History rules out.*Fair fee.*Failure is the promise", first_sheet(tmp_path / "sheet.pdf")
            )

        brief, slider = chapters["vetoed"].brief, page.locator(".slider input")
        large, median = page.locator(".large:visible"), page.locator(".fan polyline.median:visible")
        fans = set()
        for key, stop in (("ArrowLeft", brief.chosen - 1), ("End", -1), ("Home", 0)):
            slider.press(key)
            assert large.all_inner_texts() == [number.value for number in brief.stops[stop].numbers]
            fans.add(median.get_attribute("points"))
        assert len(fans) == 3

        page.set_viewport_size(PHONE)
        slider.click()
        assert large.first.inner_text() in page.locator(".slider output:visible").inner_text()


def test_without_javascript_it_shows_the_recommendation_and_no_dead_slider(project, chapters):
    brief = chapters["plain"].brief
    with open_page(java_script_enabled=False, viewport=PHONE) as page:
        page.goto(address(project, "plain"))
        assert page.inner_text("h1") == chapters["plain"].title
        assert page.inner_text(".ruling h2") == brief.headline
        assert page.locator(".large:visible").all_inner_texts() == [
            n.value for n in brief.stops[brief.chosen].numbers
        ]
        assert page.locator(".chart svg:visible").count() == 3
        assert not page.locator(".slider").is_visible()


def test_a_chapter_of_the_pdf_opens_with_the_same_answer_on_one_page(project):
    if not (pdf := project / "reports/report.pdf").exists():
        pytest.skip("latexmk is not installed")
    pages = (first_sheet(pdf, page) for page in range(1, 20))
    opening = next(text for text in pages if "The simulation accepts" in text and "Sudden fall" in text)
    assert re.search("History rules out.*Fair fee.*Failure is the promise", opening)
