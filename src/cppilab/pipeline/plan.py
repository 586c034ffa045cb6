"""The jobs from samples to the report. They are planned once `cut_samples` has said what data there is."""

from typing import NamedTuple

import yaml

from cppilab.core.errors import InputError
from cppilab.core.source import source_hash
from cppilab.core.spec import Spec, digest, suggest
from cppilab.papers.spec import Paper
from cppilab.pipeline import layout, tasks
from cppilab.pipeline.config import Config
from cppilab.pipeline.data_plan import study_samples
from cppilab.pipeline.study_plan import StudyPlan
from cppilab.studies.inputs import ChapterInputs, ExperimentFiles, SampleInfo
from cppilab.studies.spec import Study

STUDY_PACKAGE = "cppilab.study_chapter"
_COMPUTING = [f"cppilab.pipeline.jobs.{rule}" for rule in ("fit_model", "simulate", "aggregate_study")]


class _Chapter(NamedTuple):
    paper: Paper | None
    studies: dict[str, StudyPlan]


class Plan:
    """The input files and the tasks of the rules that belong to no single study."""

    def __init__(self, config: Config, index: dict[str, SampleInfo]) -> None:
        self.config, self.index = config, index
        self.chapters: dict[str, _Chapter] = {}
        for name, study in config.studies.items():
            key = layout.slug(name)
            self.chapters[f"study-{key}"] = _Chapter(None, {name: self._plan(key, name, study)})
        for paper in config.papers:
            # No slug has two hyphens in a row, so a paper's studies never meet a user's.
            plans = {
                name: self._plan(f"{paper.key}--{layout.slug(name)}", name, each)
                for name, each in paper.studies.items()
            }
            self.chapters[paper.key] = _Chapter(paper, plans)
        self.studies = {
            plan.key: plan for chapter in self.chapters.values() for plan in chapter.studies.values()
        }
        self._inputs = {key: self._chapter(key) for key in self.chapters}

    def study(self, key: str) -> StudyPlan:
        if key not in self.studies:
            raise InputError(f"there is no study {key!r}; {suggest(key, self.studies)}")
        return self.studies[key]

    def chapter(self, key: str) -> ChapterInputs:
        """The task of both the chapter's tables and its figures."""
        return self._inputs[key]

    def sample(self, content: str) -> str:
        """The file of the sample with this hash. It is a side effect of the checkpoint, and no rule's output."""
        return layout.SAMPLE.format(sample=content)

    def experiment_samples(self, chapter: str, experiment: str) -> dict[str, str]:
        """By name, the files of those of the experiment's samples that have data."""
        paper = self._paper(chapter)
        files = {name: self._info(paper.samples[name]).file for name in paper.experiments[experiment].samples}
        return {name: file for name, file in files.items() if file}

    def run_experiment(self, chapter: str, experiment: str) -> tasks.RunExperiment:
        paper = self._paper(chapter)
        return tasks.RunExperiment(
            package=paper.package,
            module=paper.module(experiment),
            settings=paper.settings(experiment).model_dump(mode="json"),
            samples=list(self.experiment_samples(chapter, experiment)),
            seed=self.config.seed,
            code=source_hash(paper.module(experiment)),
        )

    def render_report(self) -> tasks.RenderReport:
        data = [
            {
                "name": info.name,
                "source": info.source,
                "period": f"{info.first} to {info.last}",
                "hash": info.hash,
            }
            for info in {info.hash: info for info in self.index.values() if info.file}.values()
        ]
        configuration = self.config.model_dump(mode="json", exclude_defaults=True, exclude={"offline"})
        return tasks.RenderReport(
            chapters=list(self.chapters),
            seed=self.config.seed,
            data=data,
            missing=list(dict.fromkeys(info.missing for info in self.index.values() if info.missing)),
            configuration=yaml.safe_dump(
                configuration, sort_keys=False, allow_unicode=True, default_flow_style=None
            ),
            pdf=layout.PDF in layout.reports(),
        )

    def _paper(self, key: str) -> Paper:
        return next(paper for paper in self.config.papers if paper.key == key)

    def _info(self, period: Spec) -> SampleInfo:
        return self.index[digest(period)]

    def _plan(self, key: str, name: str, study: Study) -> StudyPlan:
        samples = {role: self._info(request) for role, request in study_samples(study).items()}
        return StudyPlan(key, name, study, self.config, samples)

    def _chapter(self, key: str) -> ChapterInputs:
        paper, plans = self.chapters[key]
        samples = {
            name if role == "prices" else f"{name}:{role}": sample
            for name, plan in plans.items()
            for role, sample in plan.samples.items()
        }
        if paper:
            samples |= {name: self._info(period) for name, period in {**paper.samples, **paper.rates}.items()}

        def by_sample(pattern: str, names: list[str]) -> dict[str, str]:
            return {name: pattern.format(sample=samples[name].hash) for name in names if samples[name].file}

        package = paper.package if paper else STUDY_PACKAGE
        sources = [f"{package}.chapter", *_COMPUTING]
        sources += [paper.module(name) for name in paper.experiments] if paper else []
        return ChapterInputs(
            key=key,
            package=package,
            origin=digest([self.config.seed, source_hash(*sources)]),
            samples=samples,
            statistics=by_sample(layout.STATISTICS, paper.statistics if paper else list(plans)),
            block_lengths=by_sample(layout.BLOCK_LENGTHS, paper.block_lengths if paper else []),
            studies={name: plan.files(design=paper is None) for name, plan in plans.items()},
            experiments={
                name: ExperimentFiles(
                    settings=paper.settings(name).model_dump(mode="json"),
                    folder=layout.EXPERIMENT.format(chapter=key, experiment=name),
                )
                for name in paper.experiments
            }
            if paper
            else {},
        )
