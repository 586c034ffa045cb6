import re
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cppilab.core.errors import InputError
from cppilab.report.latex_text import latex_text
from cppilab.report.model import Section
from cppilab.report.pdf import compile_pdf
from cppilab.report.site import write_report


def read(pdf):
    return " ".join(subprocess.check_output(["pdftotext", "-raw", pdf, "-"], encoding="utf-8").split())


def document(folder, body):
    tex = folder / "a file.tex"
    tex.write_text(f"\\documentclass{{article}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n")
    return tex


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("5% & a_b", r"5\% \& a\_b"),
        ("θ ≤ w̄", r"\ensuremath{\theta} \ensuremath{\leq} \={w}"),
        ("M₀e⁻ʳᵀ", r"M\textsubscript{0}e\textsuperscript{\textminus{}rT}"),
        ("--cores\n\né", r"-{}-cores \'{e}"),
        ("日", r"\missing{65E5}"),
    ],
)
def test_escaping(text, latex):
    assert latex_text(text) == latex


@given(st.text())
def test_any_text_gives_balanced_ascii(text):
    latex = latex_text(text)
    assert latex.isascii()
    assert latex.isprintable()
    bare = re.sub(r"\\.", "", latex)
    assert bare.count("{") == bare.count("}")
    assert not set(bare) & set("%&$#_")


@pytest.mark.slow
@pytest.mark.xdist_group("site")
def test_the_report_compiles_and_fits_the_page(needs_latex, site):
    text = read(site / "report.pdf")
    assert r"=<b>R&D</b> 50%_a \input{x} $1 #2 ~^" in text
    assert "[U+65E5]" in text
    assert "39.53%" in text
    assert "??" not in text
    assert {file.suffix for file in site.glob("report.*")} == {".css", ".js", ".pdf", ".tex"}
    boxes = subprocess.check_output(["pdftotext", "-bbox", site / "report.pdf", "-"], encoding="utf-8")
    # A4 is 595 points wide, and the text ends at 543.
    assert max(float(edge) for edge in re.findall(r'xMax="([\d.]+)"', boxes)) < 546


@pytest.mark.slow
def test_no_character_stops_pdflatex(needs_latex, tmp_path, study, provenance):
    codes = [*range(0x500), *range(0x1D00, 0x2400), *range(0x2700, 0x2800), 0xFB01, 0xFEFF, 0xFF3C, 0x1D6FC]
    text = [
        " ".join(f"{chr(code)} w{chr(code)} {chr(code)}\u0304" for code in codes[at::80]) for at in range(80)
    ]
    section = Section(title="σ̂ ≤ w̄ M₀ K′ √ ✓ é data/prices/a-long-file-name.csv", text=[*text, "The end."])
    chapter = study.model_copy(update={"sections": [section], "tables": [], "figures": []})
    write_report([chapter], provenance, {}, tmp_path)
    assert "The end." in read(compile_pdf(tmp_path / "report.tex"))


def test_a_failure_quotes_the_first_error(needs_latex, tmp_path):
    with pytest.raises(InputError, match=r"a file.tex: .*Undefined control sequence.*line 3: \\nonsense"):
        compile_pdf(document(tmp_path, r"\nonsense"))
    assert [file.name for file in tmp_path.iterdir()] == ["a file.tex"]


def test_shell_escape_is_off(needs_latex, tmp_path):
    assert "escape=0" in read(compile_pdf(document(tmp_path, r"escape=\the\pdfshellescape")))


def test_an_endless_document_is_stopped(needs_latex, tmp_path, monkeypatch):
    monkeypatch.setattr("cppilab.report.pdf._SECONDS", 0.5)
    with pytest.raises(InputError, match="did not finish"):
        compile_pdf(document(tmp_path, r"\def\again{\again}\again"))


def test_without_latexmk_there_is_no_pdf(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert compile_pdf(document(tmp_path, "Text")) is None
