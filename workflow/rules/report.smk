rule make_tables:
    """A chapter's tables and findings, with each printed number judged."""
    input:
        flow.inputs("make_tables"),
    output:
        layout.TABLES,
    log:
        "results/logs/make_tables/{chapter}.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        task=flow.task("make_tables"),
        code=flow.code("make_tables"),
    script:
        "../scripts/make_tables.py"


rule draw_figures:
    """A chapter's figures."""
    input:
        flow.inputs("draw_figures"),
    output:
        directory(layout.FIGURES),
    log:
        "results/logs/draw_figures/{chapter}.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        task=flow.task("draw_figures"),
        code=flow.code("draw_figures"),
    script:
        "../scripts/draw_figures.py"


rule render_report:
    """The HTML and LaTeX reports, and the scorecard."""
    input:
        flow.inputs("render_report"),
    output:
        layout.REPORT,
        layout.LATEX,
        layout.SCORECARD,
        layout.DIGEST,
    log:
        "results/logs/render_report.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        task=flow.task("render_report"),
        code=flow.code("render_report"),
    script:
        "../scripts/render_report.py"


rule compile_pdf:
    """Typeset the LaTeX report."""
    input:
        layout.LATEX,
    output:
        layout.PDF,
    log:
        "results/logs/compile_pdf.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        task=lambda _: "{}",
        code=flow.code("compile_pdf"),
    script:
        "../scripts/compile_pdf.py"
