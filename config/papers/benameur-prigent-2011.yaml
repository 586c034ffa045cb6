# Ben Ameur and Prigent (2011): CPPI with a conditional floor.
# The paper prints no results and few parameters. All that is not marked "stated" is our choice, made so
# that the rules visibly act.

markets:
  spx: {name: S&P 500, ticker: ^GSPC}

definitions:
  # The volatility model is fitted to the years before the backtest.
  - &estimation {market: spx, start: 1970-01-01, end: 2005-12-31}
  - &rate 0.03
  # Stated: five years, of weekly trading in the backtest.
  - &steps 260
  # Stated: a floor of 90 and a margin of 8. We read the floor as including the margin, which leaves 82.
  # The guarantee and the margin are those two amounts at maturity: each times exp(0.03 × 5).
  - &guarantee 0.952704
  - &fund
    margin: 0.092947
    # Stated.
    multiple: 6
    # The paper's equations put no limit on the exposure.
    max_exposure: null
    # The paper's C*, as an exposure. Funds start at 60%, so a modest fall releases margin.
    trigger: 0.5
    # L over the initial cushion, and ε.
    threshold: 0.02
    quantile: 0.05

  - &strategies
    # Its margin is never released, so it keeps the original floor.
    standard: {}
    var_margin: {}
    fixed-25: {preset: fixed_margin, release: 0.25}
    fixed-50: {preset: fixed_margin, release: 0.5}
    var_floor: {}
    ratchet: {}
    # Figure 3 varies one parameter of the VaR margin at a time. L = 1% is stated.
    low-threshold: {preset: var_margin, threshold: 0.01}
    high-threshold: {preset: var_margin, threshold: 0.05}
    low-quantile: {preset: var_margin, quantile: 0.01}
    high-quantile: {preset: var_margin, quantile: 0.1}
    low-multiple: {preset: var_margin, multiple: 4}
    high-multiple: {preset: var_margin, multiple: 8}

  - &funds {strategies: *strategies, fund: {<<: *fund, guarantee: *guarantee}, rate: *rate, steps: *steps}

studies:
  # Figure 3.
  egarch:
    <<: *estimation
    models: [{kind: garch, volatility: egarch, lags: 1}]
    paths: 10000
    steps: *steps
    rate: *rate
    guarantee: *guarantee
    fund: *fund
    strategies: *strategies

samples:
  weekly: *estimation
  daily: {<<: *estimation, frequency: daily}
  history: {market: spx, start: 1970-01-01, end: 2010-12-31}

experiments:
  illustrations:
    samples: [daily, weekly]
    settings:
      <<: *funds
      # Figure 1, on a year of daily returns.
      multiples: [6, 8, 10]
      thresholds: [0.01, 0.02, 0.05]
      # Figure 2 shows the path whose final price is this quantile.
      path_quantile: 0.25
      # Proposition 2: the ε of a week, and the constant multiples that are set against its bound.
      local_level: 0.001
      gap_multiples: [6, 12, 16]
  # Figure 4.
  backtests:
    samples: [history]
    settings:
      <<: *funds
      # Stated: December 2005 to December 2010.
      start: 2005-12-31
      readings:
        # How the same authors' estimates of 2014 come out. It uses returns that were not yet known.
        published: {fit: whole_sample, returns: simple_as_log}
        described: {fit: past, returns: simple}
