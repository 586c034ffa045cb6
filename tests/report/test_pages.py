import browser
import pytest

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]


def test_the_report_is_sound_in_chromium(site):
    assert browser.report_problems(site) == []


def test_the_checks_notice_faults(tmp_path):
    folder = tmp_path / "report"
    folder.mkdir()
    (tmp_path / "outside.css").write_text("")
    (folder / "index.html").write_text(
        '<link rel="stylesheet" href="../outside.css"><a href="gone.html">a</a><a href="#nowhere">b</a>'
        '<img src="gone.svg"><p style="width: 900px">wide</p><div class="compared" id="t">'
        + "".join(
            f'<label><input value="{view}"></label>' for view in ("ours", "printed", "difference", "both")
        )
        + '<table><td><i class="ours printed difference">1</i></table></div>'
    )
    problems = "\n".join(browser.report_problems(folder))
    for fault in ("leaves the folder", "broken link", "broken anchor", "console", "sideways", "switches"):
        assert fault in problems


def test_a_reader_finds_the_answers(site, papers, study, awkward):
    with browser.open_page() as page:
        page.goto((site / "index.html").as_uri())
        for part in (".lede", "#agreement", ".abstract >> nth=0", "#missing"):
            box = page.locator(part).bounding_box()
            assert box["y"] + box["height"] <= browser.DESKTOP["height"], f"{part} leaves the first screen"
        links = set(page.eval_on_selector_all("a", "links => links.map(link => link.getAttribute('href'))"))
        for chapter in [*papers, study]:
            for exhibit in [*chapter.tables, *chapter.figures]:
                assert (f"{chapter.kind}-{chapter.key}.html#{exhibit.key}" in links) != bool(exhibit.missing)

        page.goto((site / "study-index.html").as_uri())
        assert page.inner_text("h1") == awkward

        page.goto((site / "paper-pluzanski-prigent-2023.html").as_uri())
        table = page.locator("#table-7-published")
        cell = table.locator("td.differs").first
        assert cell.inner_text().split() == ["≠a", "−0.87%", "−1.27%"]
        table.get_by_label("Both").focus()
        for _ in range(3):
            page.keyboard.press("ArrowRight")
        page.keyboard.press("Tab")
        page.keyboard.press("Space")
        assert cell.inner_text().split() == ["≠a", "+0.40", "pp", "(0.02%)"]
        cell.locator("a").click()
        assert "Unexplained" in page.inner_text(":target")

        frame = table.locator(".scroll").first
        table.get_by_label("Both").click()
        table.locator(".scroll.fits").first.wait_for()
        frame.evaluate("frame => scrollBy(0, frame.getBoundingClientRect().top + 200)")
        assert 0 < frame.locator("thead").bounding_box()["y"] < 60

        page.set_viewport_size({"width": 360, "height": 400})
        table.locator(".scroll.fits").first.wait_for(state="detached")
        frame.evaluate("frame => frame.scrollTo(300, 200)")
        assert frame.evaluate("frame => [frame.scrollLeft, frame.scrollTop]") == [300, 200]
        assert frame.locator("thead").bounding_box()["y"] == pytest.approx(frame.bounding_box()["y"], abs=2)
        label = frame.locator("tbody th").last
        assert label.bounding_box()["x"] == pytest.approx(frame.bounding_box()["x"], abs=2)
