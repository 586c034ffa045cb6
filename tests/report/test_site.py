import csv
import html
import re
import subprocess
import sys

import pytest

from cppilab.core.errors import InputError
from cppilab.report.model import Column, Panel, Row, Section, Table
from cppilab.report.site import write_report


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", page.read_text(encoding="utf-8"))).split())


def files(folder):
    return {
        file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()
    }


def test_the_entry_page_adds_up_the_scorecard(site):
    with (site / "scorecard.csv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    differing = [row["note"] for row in rows if row["status"] == "differs"]
    text = words(site / "index.html")
    agreeing, unexplained = 2861 - 1248 - len(differing), differing.count("unexplained")
    assert f"2,861 printed numbers: {agreeing:,} agree within sampling error" in text
    assert f"{len(differing)} differ ({unexplained} unexplained) and 1,248 have no data" in text
    assert f"{sum('22.70%' in note for note in differing)} The S&P columns" in text
    assert "the authors have not confirmed them" in text
    assert "four combined standard errors" in text


def test_missing_data_is_explained_once_and_leaves_nothing_empty(site):
    pages = [words(page) for page in [*site.glob("*.html"), site / "report.tex"]]
    assert sum(page.count("Put a file at") for page in pages) == 2
    assert not any("`" in page or "textasciigrave" in page for page in pages)
    chapter = (site / "paper-pluzanski-prigent-2023.html").read_text(encoding="utf-8")
    assert "in whole or in part: Table 8, Table 10 and Figure 2" in chapter
    assert not re.search('id="(table-8|figure-2)|>no data<', chapter)


def test_provenance_is_recorded_in_both_formats(site, provenance):
    for name in ("provenance.html", "report.tex"):
        text = (site / name).read_text(encoding="utf-8")
        assert all(fact in text for fact in ("2.3.1", "seed: 20230915", "0123abcd4567"))
    assert provenance.configuration in html.unescape((site / "provenance.html").read_text(encoding="utf-8"))


def test_names_stay_text_in_html(site, awkward):
    for name in ("index.html", "study-index.html", "provenance.html"):
        assert awkward in words(site / name)
        assert "<b>R&" not in (site / name).read_text(encoding="utf-8")


def test_studies_alone_lead_with_their_findings(tmp_path, study, provenance, figure_folders):
    write_report([study], provenance, figure_folders, tmp_path)
    text = words(tmp_path / "index.html")
    assert text.index("The largest safe multiple") < text.index("Tables and figures")
    for name in ("index.html", "study-index.html", "report.tex"):
        assert not re.search("scorecard|agree|printed number", words(tmp_path / name), re.IGNORECASE)
    assert not (tmp_path / "scorecard.csv").exists()


def test_a_rerun_removes_only_its_own_stale_files(tmp_path, papers, study, provenance, figure_folders):
    fresh, used = tmp_path / "fresh", tmp_path / "used"
    write_report([study], provenance, figure_folders, fresh)
    write_report([papers[3], study], provenance, figure_folders, used)
    mine = {"notes.html": b"mine", "tables/lacoste-longin/mine.csv": b"mine"}
    for name, content in mine.items():
        (used / name).write_bytes(content)
    (tmp_path / "outside.txt").write_text("mine")
    with (used / ".report-files").open("a") as manifest:
        manifest.write("../outside.txt\n\ntables\n")
    write_report([study], provenance, figure_folders, used)
    assert files(used) == files(fresh) | mine
    assert not (used / "figures" / "lacoste-longin").exists()
    assert (tmp_path / "outside.txt").exists()


def test_a_users_file_is_never_replaced(tmp_path, study, provenance, figure_folders):
    (tmp_path / "report.css").write_text("mine")
    with pytest.raises(InputError, match=r"report\.css: not written by cppilab"):
        write_report([study], provenance, figure_folders, tmp_path)
    assert files(tmp_path) == {"report.css": b"mine"}


def test_the_pdf_is_linked_only_with_latexmk(tmp_path, monkeypatch, provenance):
    monkeypatch.setattr("cppilab.report.site.find_latexmk", lambda: "latexmk")
    write_report([], provenance, {}, tmp_path)
    assert "report.pdf" in (tmp_path / "index.html").read_text(encoding="utf-8")
    (tmp_path / "report.pdf").write_text("out of date")
    monkeypatch.setattr("cppilab.report.site.find_latexmk", lambda: None)
    write_report([], provenance, {}, tmp_path)
    assert "report.pdf" not in (tmp_path / "index.html").read_text(encoding="utf-8")
    assert not (tmp_path / "report.pdf").exists()


RAGGED = Panel(columns=[Column(label="a")], rows=[Row(label="short", cells=[])])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"key": "../up"}, "'../up' may hold only"),
        ({"key": "Lacoste-Longin"}, "used twice"),
        ({"sections": [Section(title="A", exhibits=["table-99"])]}, "no known exhibit: table-99"),
        (
            {"sections": [], "tables": [Table(key="t", label="", title="", caption="", panels=[RAGGED])]},
            "row 'short'",
        ),
        ({"key": "other"}, "no folder is given"),
        ({"key": "empty"}, r"figure-1.svg: the figure is missing"),
    ],
)
def test_a_faulty_chapter_writes_nothing(
    tmp_path, papers, study, provenance, figure_folders, change, message
):
    chapters = [papers[3], study.model_copy(update=change)]
    with pytest.raises(InputError, match=message):
        write_report(chapters, provenance, {**figure_folders, "empty": tmp_path}, tmp_path)
    assert files(tmp_path) == {}


def test_rendering_imports_nothing_heavy():
    code = "import sys, cppilab.report.site; print({'matplotlib', 'pandas', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
