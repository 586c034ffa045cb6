chapter = lambda w: plan().chapter(w.chapter)
of_studies = lambda files: lambda w: chapter(w).of_studies(files)

# What a chapter's tables and figures are made from.
results = dict(
    samples=lambda w: {sample.file for sample in chapter(w).samples.values() if sample.file},
    statistics=lambda w: chapter(w).statistics.values(),
    block_lengths=lambda w: chapter(w).block_lengths.values(),
    fits=of_studies(lambda files: files.fits),
    forecasters=of_studies(lambda files: files.forecasters),
    finals=of_studies(lambda files: sum(files.finals, [])),
    summaries=of_studies(lambda files: files.summary),
    verdicts=of_studies(lambda files: files.verdict),
    examinations=of_studies(lambda files: files.examination),
    starts=of_studies(lambda files: files.starts),
    backtests=of_studies(lambda files: files.backtests),
    experiments=lambda w: [experiment.folder for experiment in chapter(w).experiments.values()],
)


rule make_tables:
    """A chapter's tables and findings, with each printed number judged."""
    input:
        **results,
    output:
        tables=layout.TABLES,
    log:
        "results/logs/make_tables/{chapter}.log",
    localrule: True
    params:
        task=task(chapter),
        code=code("make_tables", "papers/*.csv"),
    run:
        flow.run(rule, input, output, params, log)


rule draw_figures:
    """A chapter's figures."""
    input:
        **results,
    output:
        folder=directory(layout.FIGURES),
    log:
        "results/logs/draw_figures/{chapter}.log",
    localrule: True
    params:
        task=task(chapter),
        code=code("draw_figures"),
    run:
        flow.run(rule, input, output, params, log)


rule render_report:
    """The HTML and LaTeX reports, and the scorecard."""
    input:
        tables=lambda w: expand(layout.TABLES, chapter=plan().chapters.keys()),
        figures=lambda w: expand(layout.FIGURES, chapter=plan().chapters.keys()),
    output:
        page=layout.REPORT,
        latex=layout.LATEX,
        scorecard=layout.SCORECARD,
        digest=layout.DIGEST,
    log:
        "results/logs/render_report.log",
    localrule: True
    params:
        task=task(lambda w: plan().render_report()),
        code=code("render_report", "report/templates/**/*"),
    run:
        flow.run(rule, input, output, params, log)


rule compile_pdf:
    """Typeset the LaTeX report."""
    input:
        latex=rules.render_report.output.latex,
    output:
        layout.PDF,
    log:
        "results/logs/compile_pdf.log",
    localrule: True
    params:
        code=code("compile_pdf"),
    run:
        flow.run(rule, input, output, params, log)
