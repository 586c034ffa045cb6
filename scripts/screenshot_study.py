"""Remake docs/study.png: run the study that `cppilab init` writes, and photograph its first screen.

It needs Chromium and playwright. The page is set in Inter, where that font is installed.
"""

import shutil
import subprocess
import sys
import tempfile
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

PICTURE = Path(__file__).parents[1] / "docs" / "study.png"
_MARGIN = 16


def screenshot(page_file: Path) -> bytes:
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(
            viewport={"width": 1120, "height": 740}, device_scale_factor=1.5, offline=True
        )
        page.goto(page_file.as_uri())
        box = page.locator(".brief").bounding_box()
        assert box
        box["x"] -= _MARGIN
        box["width"] += 2 * _MARGIN
        box["height"] += _MARGIN / 2
        return page.screenshot(clip=box, full_page=True)


def main() -> None:
    command = Path(sys.executable).with_name("cppilab")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([command, "init", folder], check=True)
        subprocess.run([command, "run", "reports/index.html", *sys.argv[1:]], cwd=folder, check=True)
        picture = Image.open(BytesIO(screenshot(Path(folder, "reports", "index.html"))))
    picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        PICTURE, optimize=True
    )


if __name__ == "__main__":
    main()
