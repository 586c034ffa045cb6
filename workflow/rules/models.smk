# The samples that surround a study's funds. It may have none of them.
funding = dict(
    rates=lambda w: study(w).surroundings("rates"),
    curve=lambda w: study(w).surroundings("curve"),
    safe=lambda w: study(w).surroundings("safe"),
    payments=lambda w: study(w).surroundings("payments"),
)


rule estimate_block_length:
    """Politis and White's block lengths for a sample."""
    input:
        sample=lambda w: plan().sample(w.sample),
    output:
        lengths=layout.BLOCK_LENGTHS,
    log:
        "results/logs/estimate_block_length/{sample}.log",
    localrule: True
    params:
        code=code("estimate_block_length"),
    run:
        flow.run(rule, input, output, params, log)


rule fit_model:
    """Fit a path model: a bootstrap, GARCH, a diffusion."""
    input:
        sample=lambda w: study(w).sample_for(w.model) or [],
        block_lengths=lambda w: study(w).block_lengths_for(w.model) or [],
    output:
        fit=layout.FIT,
    log:
        "results/logs/fit_model/{study}/{model}.log",
    params:
        task=task(lambda w: study(w).fit_model(w.model)),
        code=code("fit_model"),
    run:
        flow.run(rule, input, output, params, log)


rule fit_forecaster:
    """Fit a forecaster that strategies use along simulated paths."""
    input:
        sample=lambda w: study(w).sample or [],
    output:
        forecaster=layout.FORECASTER,
    log:
        "results/logs/fit_forecaster/{study}/{forecaster}.log",
    params:
        task=task(lambda w: study(w).fit_forecaster(w.forecaster)),
        code=code("fit_forecaster"),
    run:
        flow.run(rule, input, output, params, log)


rule fit_funding:
    """Fit how the yield curve and a safe asset move with the market, and date the payments in steps."""
    input:
        **funding,
        sample=lambda w: study(w).sample or [],
    output:
        prospect=layout.PROSPECT,
    log:
        "results/logs/fit_funding/{study}.log",
    params:
        task=task(lambda w: study(w).fit_funding()),
        code=code("fit_funding"),
    run:
        flow.run(rule, input, output, params, log)


rule draw_paths:
    """Draw the paths that all of a study's strategies share."""
    input:
        fit=lambda w: study(w).fit(w.model),
    output:
        paths=layout.PATHS,
    log:
        "results/logs/draw_paths/{study}/{model}.log",
    params:
        task=task(lambda w: study(w).draw_paths(w.model)),
        code=code("draw_paths"),
    run:
        flow.run(rule, input, output, params, log)
