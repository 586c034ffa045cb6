rule download_prices:
    """Fetch the days that a market, a rate or a curve lacks. It runs on the submit host, which has the network."""
    output:
        receipt=layout.RECEIPT,
    log:
        "results/logs/download_prices/{market}.log",
    localrule: True
    params:
        task=task(lambda w: flow.data.download_prices(w.market)),
        code=code("download_prices"),
        renewal=lambda w: flow.renewal(layout.RECEIPT.format(market=w.market)),
    run:
        flow.run(rule, input, output, params, log)


checkpoint cut_samples:
    """Choose each sample's source. What it finds decides which later jobs there are."""
    input:
        receipts=flow.data.receipts(),
        lost_records=flow.lost_records(),
    output:
        index_file=layout.INDEX,
    log:
        "results/logs/cut_samples.log",
    localrule: True
    params:
        task=task(lambda w: flow.data.cut_samples()),
        code=code("cut_samples", "markets/data/*"),
        renewal=flow.renewal(layout.INDEX),
    run:
        flow.run(rule, input, output, params, log)


rule describe_returns:
    """The statistics of a sample's returns."""
    input:
        sample=lambda w: plan().sample(w.sample),
    output:
        statistics=layout.STATISTICS,
    log:
        "results/logs/describe_returns/{sample}.log",
    localrule: True
    params:
        code=code("describe_returns"),
    run:
        flow.run(rule, input, output, params, log)
