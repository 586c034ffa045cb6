rule estimate_block_length:
    """Politis and White's block lengths for a sample."""
    input:
        flow.inputs("estimate_block_length"),
    output:
        layout.BLOCK_LENGTHS,
    log:
        "results/logs/estimate_block_length/{sample}.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        task=flow.task("estimate_block_length"),
        code=flow.code("estimate_block_length"),
    script:
        "../scripts/estimate_block_length.py"


rule fit_model:
    """Fit a path model: a bootstrap, GARCH, a diffusion."""
    input:
        flow.inputs("fit_model"),
    output:
        layout.FIT,
    log:
        "results/logs/fit_model/{study}/{model}.log",
    conda:
        "../../environment.yml"
    params:
        task=flow.task("fit_model"),
        code=flow.code("fit_model"),
    script:
        "../scripts/fit_model.py"


rule fit_forecaster:
    """Fit a forecaster that strategies use along simulated paths."""
    input:
        flow.inputs("fit_forecaster"),
    output:
        layout.FORECASTER,
    log:
        "results/logs/fit_forecaster/{study}/{forecaster}.log",
    conda:
        "../../environment.yml"
    params:
        task=flow.task("fit_forecaster"),
        code=flow.code("fit_forecaster"),
    script:
        "../scripts/fit_forecaster.py"


rule draw_paths:
    """Draw the paths that all of a study's strategies share."""
    input:
        flow.inputs("draw_paths"),
    output:
        layout.PATHS,
    log:
        "results/logs/draw_paths/{study}/{model}.log",
    conda:
        "../../environment.yml"
    params:
        task=flow.task("draw_paths"),
        code=flow.code("draw_paths"),
    script:
        "../scripts/draw_paths.py"
