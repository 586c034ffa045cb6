"""One paper, run on smaller terms, and what every paper's chapter must satisfy."""

import contextlib
from collections import Counter
from importlib import import_module

import yaml
from projects import ROOT, Project

from cppilab.papers.printed import printed_values
from cppilab.pipeline import layout
from cppilab.pipeline.workflow import Workflow
from cppilab.studies.inputs import ChapterInputs, SampleInfo, StudyFiles
from cppilab.studies.results import Results


def run_paper(folder, key, studies=None, **settings):
    """The paper's results, with changes to all its `studies` and to the `settings` of named experiments."""
    content = yaml.safe_load((ROOT / f"config/papers/{key}.yaml").read_text("utf-8"))
    for study in content["studies"].values():
        study |= studies or {}
    for name, changes in settings.items():
        content["experiments"][name]["settings"] |= changes
    project = Project(folder)
    project.write("config/config.yaml", f"papers: [{key}]")
    project.write(f"config/papers/{key}.yaml", yaml.safe_dump(content, sort_keys=False))
    project.run(layout.TABLES.format(chapter=key))
    with contextlib.chdir(folder):
        inputs = Workflow({}, lambda: layout.INDEX).plan().chapter(key).model_dump_json()
    return Results(ChapterInputs.model_validate_json(inputs.replace('"results/', f'"{folder}/results/')))


def without_prices(results, empty, *experiments):
    """The same, had no sample any data. The named experiments then store nothing."""
    inputs = results.inputs
    lacking = {
        "samples": dict.fromkeys(inputs.samples, SampleInfo(name="S&P 500", missing="Supply prices.")),
        "statistics": {},
        "studies": {name: StudyFiles(study=each.study) for name, each in inputs.studies.items()},
        "experiments": inputs.experiments
        | {name: inputs.experiments[name].model_copy(update={"folder": str(empty)}) for name in experiments},
    }
    return Results(inputs.model_copy(update=lacking))


def whole_chapter(results):
    """The chapter with its figures. It scores each printed number once, and says why an exhibit is empty."""
    module = import_module(f"{results.inputs.package}.chapter")
    drawn = [each.model_copy(update={"drawn": bool(canvas)}) for each, canvas in module.figures(results)]
    chapter = module.chapter(results).model_copy(update={"figures": drawn})
    wanted = Counter((exhibit, cell) for paper, exhibit, cell in printed_values() if paper == chapter.key)
    assert Counter((each.exhibit, each.cell) for each in scored(chapter)) == wanted
    assert [each.key for each in chapter.tables if not each.panels and not each.missing] == []
    assert [each.key for each in drawn if not each.drawn and not each.missing] == []
    assert [each.claim for each in chapter.findings if not each.section and not each.ours] == []
    return chapter


def scored(chapter):
    printed = (cell.printed for table in chapter.tables for cell in table.cells)
    return [each for each in printed if each and each.scored]


def finding(chapter, words):
    (found,) = (each for each in chapter.findings if words in each.claim)
    return found
