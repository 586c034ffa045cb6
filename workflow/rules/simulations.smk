rule simulate:
    """Run one parameter set on one part of the paths."""
    input:
        flow.inputs("simulate"),
    output:
        layout.MOMENTS,
        layout.FINALS,
    log:
        "results/logs/simulate/{study}/{model}/{parameters}-{part}.log",
    conda:
        "../../environment.yml"
    params:
        task=flow.task("simulate"),
        code=flow.code("simulate"),
    script:
        "../scripts/simulate.py"


rule simulate_limits:
    """Find the largest multiple under the study's limit, and confirm it on fresh paths."""
    input:
        flow.inputs("simulate_limits"),
    output:
        layout.LIMITS,
    log:
        "results/logs/simulate_limits/{study}/{model}.log",
    conda:
        "../../environment.yml"
    params:
        task=flow.task("simulate_limits"),
        code=flow.code("simulate_limits"),
    script:
        "../scripts/simulate_limits.py"


rule aggregate_study:
    """Merge the parts and parameter sets into means with standard errors."""
    input:
        flow.inputs("aggregate_study"),
    output:
        layout.SUMMARY,
    log:
        "results/logs/aggregate_study/{study}.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        task=flow.task("aggregate_study"),
        code=flow.code("aggregate_study"),
    script:
        "../scripts/aggregate_study.py"


rule backtest_starts:
    """Launch each strategy on every date of the sample."""
    input:
        flow.inputs("backtest_starts"),
    output:
        layout.BACKTESTS,
    log:
        "results/logs/backtest_starts/{study}.log",
    conda:
        "../../environment.yml"
    params:
        task=flow.task("backtest_starts"),
        code=flow.code("backtest_starts"),
    script:
        "../scripts/backtest_starts.py"


rule run_experiment:
    """Compute what a paper shows besides its studies."""
    input:
        flow.inputs("run_experiment"),
    output:
        directory(layout.EXPERIMENT),
    log:
        "results/logs/run_experiment/{chapter}/{experiment}.log",
    conda:
        "../../environment.yml"
    params:
        task=flow.task("run_experiment"),
        code=flow.code("run_experiment"),
    script:
        "../scripts/run_experiment.py"
