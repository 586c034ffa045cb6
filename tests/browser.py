"""Checks of a report in Chromium. Tests that use them are skipped where it is not installed."""

import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import pytest

DESKTOP = {"width": 1366, "height": 800}
PHONE = {"width": 360, "height": 740}
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_VIEWS = {
    "ours": ["ours"],
    "printed": ["printed"],
    "difference": ["difference"],
    "both": ["ours", "printed"],
}
_CONTENT = """() => ({
    ids: [...document.querySelectorAll("[id]")].map(node => node.id),
    links: [...document.querySelectorAll("a[href]")].map(node => node.href),
    blank: [...document.images].filter(image => !image.naturalWidth).map(image => image.src),
})"""
_SETTLED_WIDTH = """async () => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    return document.documentElement.scrollWidth;
}"""
# Clicks every switch of every table, and returns the parts of a compared cell that each leaves in view.
_SWITCH = """views => [...document.querySelectorAll(".compared")].map(table => {
    const shown = selector => table.querySelector(selector).checkVisibility();
    const click = value => table.querySelector(`input[value="${value}"]`).closest("label").click();
    const seen = {};
    for (const view of views) {
        click(view);
        seen[view] = ["ours", "printed", "difference"].filter(part => shown(`td .${part}`));
    }
    const errors = table.querySelector("td .error")
        && [0, 1].map(() => (click("errors"), shown("td .error")));
    return {id: table.id, seen, errors};
})"""


@contextmanager
def open_page(**options):
    """A page of headless Chromium, at desktop size and with no network."""
    executable = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not executable:
        pytest.skip("Chromium is not installed")
    playwright = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=executable, args=_FLAGS)
        try:
            yield browser.new_page(**{"viewport": DESKTOP, "offline": True, **options})
        finally:
            browser.close()


def report_problems(folder):
    """Open every page of the report in `folder`, and list what is wrong. A sound report gives []."""
    folder = Path(folder).resolve()
    files = sorted(folder.glob("*.html"))
    problems = [] if folder / "index.html" in files else ["there is no index.html"]
    contents = {}
    with open_page() as page:

        def complain(text):
            problems.append(f"{_file(page.url).name}: {text}")

        def check_request(request):
            if not request.url.startswith("data:") and not _inside(request.url, folder):
                complain(f"request leaves the folder: {request.url}")

        page.on("console", lambda message: message.type == "error" and complain(f"console: {message.text}"))
        page.on("pageerror", lambda error: complain(f"script: {error}"))
        page.on("request", check_request)
        for file in files:
            page.set_viewport_size(DESKTOP)
            page.goto(file.as_uri())
            contents[file] = page.evaluate(_CONTENT)
            for table in page.evaluate(_SWITCH, list(_VIEWS)):
                if table["seen"] != _VIEWS or table["errors"] not in (None, [True, False]):
                    complain(f"the switches do not work: {table}")
            for size in (DESKTOP, PHONE):
                page.set_viewport_size(size)
                if (width := page.evaluate(_SETTLED_WIDTH)) > size["width"]:
                    complain(f"scrolls sideways: {width} pixels wide in a window of {size['width']}")
    for file, content in contents.items():
        problems += [f"{file.name}: {problem}" for problem in _link_problems(content, contents, folder)]
    return problems


def _link_problems(content, contents, folder):
    if len(set(content["ids"])) != len(content["ids"]):
        yield "an anchor is defined twice"
    for image in content["blank"]:
        yield f"image does not load: {image}"
    for link in dict.fromkeys(content["links"]):
        anchor = unquote(urlparse(link).fragment)
        if not _inside(link, folder) or not _file(link).is_file():
            yield f"broken link: {link}"
        elif anchor and anchor not in contents.get(_file(link), {"ids": []})["ids"]:
            yield f"broken anchor: {link}"


def _file(url):
    return Path(url2pathname(urlparse(url).path))


def _inside(url, folder):
    return url.startswith("file:") and _file(url).is_relative_to(folder)
