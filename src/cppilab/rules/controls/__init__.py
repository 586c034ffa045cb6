"""Risk controls: the quantile conditions that some floor rules set their margin by."""
