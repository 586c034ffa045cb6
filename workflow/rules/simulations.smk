rule simulate:
    """Run one parameter set on one part of the paths."""
    input:
        fit=rules.fit_model.output.fit,
        paths=rules.draw_paths.output.paths,
        forecasters=lambda w: study(w).forecasters(w.parameters),
        prospect=lambda w: study(w).prospect(),
    output:
        moments=layout.MOMENTS,
        finals=layout.FINALS,
    log:
        "results/logs/simulate/{study}/{model}/{parameters}-{part}.log",
    params:
        task=task(lambda w: study(w).simulate(w.model, w.parameters, int(w.part))),
        code=code("simulate"),
    run:
        flow.run(rule, input, output, params, log)


rule judge_study:
    """Recommend each strategy's multiple; replay that for past years, and stress and price the chosen fund."""
    input:
        **funding,
        fits=lambda w: [study(w).fit(model) for model in study(w).models],
        forecasters=lambda w: study(w).forecasters(study(w).baseline),
        prospect=lambda w: study(w).prospect(),
        sample=lambda w: study(w).sample or [],
        fine=lambda w: study(w).fine_sample or [],
    output:
        verdict=layout.VERDICT,
        examination=layout.EXAMINATION,
        starts=layout.STARTS,
    log:
        "results/logs/judge_study/{study}.log",
    priority: 1  # The longest jobs start first, so that none is left to run alone.
    params:
        task=task(lambda w: study(w).judge_study()),
        code=code("judge_study"),
    run:
        flow.run(rule, input, output, params, log)


rule aggregate_study:
    """Merge the parts and parameter sets into means with standard errors."""
    input:
        moments=lambda w: study(w).moments(),
    output:
        summary=layout.SUMMARY,
    log:
        "results/logs/aggregate_study/{study}.log",
    localrule: True
    params:
        task=task(lambda w: study(w).aggregate_study()),
        code=code("aggregate_study"),
    run:
        flow.run(rule, input, output, params, log)


rule backtest_starts:
    """Launch each strategy on every date of the sample."""
    input:
        **funding,
        sample=lambda w: study(w).sample,
    output:
        backtests=layout.BACKTESTS,
    log:
        "results/logs/backtest_starts/{study}.log",
    params:
        task=task(lambda w: study(w).backtest_starts()),
        code=code("backtest_starts"),
    run:
        flow.run(rule, input, output, params, log)


rule run_experiment:
    """Compute what a paper shows besides its studies."""
    input:
        samples=lambda w: plan().experiment_samples(w.chapter, w.experiment).values(),
    output:
        folder=directory(layout.EXPERIMENT),
    log:
        "results/logs/run_experiment/{chapter}/{experiment}.log",
    priority: 1
    params:
        task=task(lambda w: plan().run_experiment(w.chapter, w.experiment)),
        code=code("run_experiment"),
    run:
        flow.run(rule, input, output, params, log)
