"""Writing a report's folder: the pages, the LaTeX source, the tables as CSV, and the figures."""

import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from cppilab.core.errors import InputError
from cppilab.core.files import atomic, refuse_strangers, write_text
from cppilab.report.model import Chapter, Provenance
from cppilab.report.outline import overview
from cppilab.report.pdf import find_latexmk
from cppilab.report.scorecard import write_scorecard
from cppilab.report.sheets import table_csv
from cppilab.report.templating import figure_file, html_environment, latex_environment, page_name, table_file

_AGREEMENT = "agreement"
_MANIFEST = ".report-files"
"""Lists what the last run wrote, which is all that a later run may remove."""


def write_report(
    chapters: list[Chapter], provenance: Provenance, figure_folders: Mapping[str, Path], folder: Path
) -> None:
    """Write `index.html`, `report.tex` and all that they refer to.

    `figure_folders` gives, by chapter key, the folder that `figures.save_figure` wrote to. The pages link to
    `report.pdf` where latexmk is installed; `pdf.compile_pdf` makes it.
    """
    folder = Path(folder)
    report, has_pdf = overview(chapters), find_latexmk() is not None
    context = {"report": report, "provenance": provenance, "has_pdf": has_pdf}
    html = html_environment()
    texts = {"report.tex": latex_environment().get_template("report.tex").render(context)}
    for chapter in report.chapters.values():
        template = html.get_template("study.html" if chapter.brief else "chapter.html")
        texts[page_name(chapter)] = template.render(context, chapter=chapter)
        for table in chapter.tables:
            if table.cells:
                texts[table_file(chapter.key, table.key)] = table_csv(table)
    # The entry page is written last, so that it never leads to a page that is not there yet.
    for name in ("report.css", "report.js", "provenance.html", "index.html"):
        texts[name] = html.get_template(name).render(context)
    if report.sole:
        texts["index.html"] = texts[page_name(report.sole)]
    images = _images(chapters, figure_folders)

    names = {
        *texts,
        *images,
        *([f"{_AGREEMENT}.svg", f"{_AGREEMENT}.pdf"] if report.compared else []),
        *(["scorecard.csv"] if report.papers else []),
        *(["report.pdf"] if has_pdf else []),
    }
    _make_room(folder, names)
    write_text(folder / _MANIFEST, "".join(f"{name}\n" for name in sorted(names)))
    for name, source in images.items():
        with atomic(folder / name) as scratch:
            shutil.copyfile(source, scratch)
    if report.compared:
        # A report of studies alone never waits for matplotlib.
        from cppilab.report.agreement import agreement_figure
        from cppilab.report.figures import save_figure

        save_figure(agreement_figure(chapters), folder, _AGREEMENT)
    if report.papers:
        write_scorecard(chapters, folder / "scorecard.csv")
    for name, text in texts.items():
        write_text(folder / name, text)


def _images(chapters: list[Chapter], figure_folders: Mapping[str, Path]) -> dict[str, Path]:
    """The source of each image, by its name in the report."""
    images = {}
    for chapter in chapters:
        for key in (figure.key for figure in chapter.figures if figure.drawn):
            if chapter.key not in figure_folders:
                raise InputError(f"{chapter.key}: no folder is given for its figures")
            for ending in ("svg", "pdf"):
                source = Path(figure_folders[chapter.key]) / f"{key}.{ending}"
                if not source.is_file():
                    raise InputError(f"{source}: the figure is missing. Delete its folder and run again.")
                images[figure_file(chapter.key, key, ending)] = source
    return images


def _make_room(folder: Path, names: set[str]) -> None:
    """Remove what the last run wrote and this one does not. A user's file in the way is an error."""
    manifest, root = folder / _MANIFEST, folder.resolve()
    earlier = (
        manifest.read_text(encoding="utf-8", errors="replace").splitlines() if manifest.is_file() else []
    )
    refuse_strangers(folder / name for name in sorted(names - set(earlier)) if (folder / name).exists())
    for name in set(earlier) - names:
        file = root / name
        if file.is_file() and (parent := file.parent.resolve()).is_relative_to(root):
            file.unlink()
            with suppress(OSError):  # A folder that holds anything else stays.
                while parent != root:
                    parent.rmdir()
                    parent = parent.parent
