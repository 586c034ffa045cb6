from pathlib import Path

import pytest
from projects import build

from cppilab.core.files import read_json
from cppilab.core.spec import parse
from cppilab.report.model import Chapter
from cppilab.report.pdf import compile_pdf


@pytest.fixture(scope="package")
def project(tmp_path_factory):
    """The folder in which all of `studies.yaml` has run. Its overnight rate falls from 9% to 1% in 2008."""
    folder = tmp_path_factory.mktemp("studies")
    rates = [
        f"{year}-{month:02}-01,{9 if year < 2008 else 1}%"
        for year in range(2004, 2013)
        for month in range(1, 13)
    ]
    (folder / "data/rates").mkdir(parents=True)
    (folder / "data/rates/falling.csv").write_text("\n".join(["date,rate", *rates]))
    build(folder, Path(__file__).with_name("studies.yaml").read_text(encoding="utf-8"))
    compile_pdf(folder / "reports/report.tex")
    return folder


@pytest.fixture(scope="package")
def chapters(project):
    files = project.glob("results/chapters/*/tables.json")
    return {file.parent.name.removeprefix("study-"): parse(Chapter, read_json(file)) for file in files}
