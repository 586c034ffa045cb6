rule download_prices:
    """Fetch the days that a market lacks. It runs on the submit host, which has the network."""
    input:
        flow.inputs("download_prices"),
    output:
        layout.RECEIPT,
    log:
        "results/logs/download_prices/{market}.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        task=flow.task("download_prices"),
        code=flow.code("download_prices"),
    script:
        "../scripts/download_prices.py"


checkpoint cut_samples:
    """Choose each sample's source. What it finds decides which later jobs there are."""
    input:
        flow.inputs("cut_samples"),
    output:
        layout.INDEX,
    log:
        "results/logs/cut_samples.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        task=flow.task("cut_samples"),
        code=flow.code("cut_samples"),
    script:
        "../scripts/cut_samples.py"


rule describe_returns:
    """The statistics of a sample's returns."""
    input:
        flow.inputs("describe_returns"),
    output:
        layout.STATISTICS,
    log:
        "results/logs/describe_returns/{sample}.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        task=flow.task("describe_returns"),
        code=flow.code("describe_returns"),
    script:
        "../scripts/describe_returns.py"
