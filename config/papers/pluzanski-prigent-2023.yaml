# Pluzanski and Prigent (2023): margin-based CPPI with a minimum exposure.
# `published` has the conventions that we infer from the printed numbers; `described` follows the text.

markets:
  spx: {name: S&P 500, ticker: ^GSPC}
  sx5e: {name: EURO STOXX 50, ticker: ^STOXX50E}
  usd_overnight: {name: US dollar overnight rate}
  eur_overnight: {name: Euro overnight rate}

definitions:
  # The four samples, with the mean overnight rate over each.
  - &spx-2007 {market: spx, start: 2007-01-01, end: 2011-12-31}
  - &sx5e-2007 {market: sx5e, start: 2007-01-01, end: 2011-12-31}
  - &spx-2017 {market: spx, start: 2017-01-01, end: 2022-12-31}
  - &sx5e-2017 {market: sx5e, start: 2017-01-01, end: 2022-12-31}
  - &spx-2007-rate 0.01476
  - &sx5e-2007-rate 0.01946
  - &spx-2017-rate 0.01189
  - &sx5e-2017-rate -0.00329

  # Table 1.
  - &guarantee 0.85
  - &baseline {margin: 0.075, multiple: 6, trigger: 0.05, threshold: 0.05, quantile: 0.01, max_exposure: 1}
  - &strategies
    standard: {margin: 0}
    ex_ante_rc: {}
    ex_post: {}
    ex_post_rc: {}

  - &study
    paths: 5000
    guarantee: *guarantee
    strategies: *strategies
    # Table 6. One parameter moves at a time.
    grid_mode: one_at_a_time
    grid:
      quantile: [0.01, 0.05, 0.1]
      multiple: [3, 6, 9]
      threshold: [0.05, 0.1, 0.15]
      trigger: [0.01, 0.05, 0.15]

  # Log returns are compounded as if simple. The quantile's window is the block length, and it is filled
  # by the first weeks of a path as long as the sample, so the fund's life is that much shorter.
  - &published {<<: *study, returns: log_as_simple}
  # Simple returns, an estimated block length, and a window of two years drawn ahead of the full horizon.
  - &described {<<: *study, models: [circular_bootstrap], fund: {<<: *baseline, window: 104}}

studies:
  spx-2007-2011-published:
    <<: [*spx-2007, *published]
    rate: *spx-2007-rate
    steps: 244
    models: [{kind: circular_bootstrap, block: 17}]
    fund: {<<: *baseline, window: 17}
  sx5e-2007-2011-published:
    <<: [*sx5e-2007, *published]
    rate: *sx5e-2007-rate
    steps: 239
    models: [{kind: circular_bootstrap, block: 22}]
    fund: {<<: *baseline, window: 22}
  spx-2017-2022-published:
    <<: [*spx-2017, *published]
    rate: *spx-2017-rate
    steps: 295
    models: [{kind: circular_bootstrap, block: 18}]
    fund: {<<: *baseline, window: 18}
  sx5e-2017-2022-published:
    <<: [*sx5e-2017, *published]
    rate: *sx5e-2017-rate
    steps: 303
    models: [{kind: circular_bootstrap, block: 10}]
    fund: {<<: *baseline, window: 10}
  spx-2007-2011-described: {<<: [*spx-2007, *described], rate: *spx-2007-rate, steps: 261}
  sx5e-2007-2011-described: {<<: [*sx5e-2007, *described], rate: *sx5e-2007-rate, steps: 261}
  spx-2017-2022-described: {<<: [*spx-2017, *described], rate: *spx-2017-rate, steps: 313}
  sx5e-2017-2022-described: {<<: [*sx5e-2017, *described], rate: *sx5e-2017-rate, steps: 313}

samples:
  spx-2007-2011: *spx-2007
  sx5e-2007-2011: *sx5e-2007
  spx-2017-2022: *spx-2017
  sx5e-2017-2022: *sx5e-2017
  # The windows that come nearest to Table 3 as printed.
  spx-2005-2011: {market: spx, start: 2005-01-01, end: 2011-12-31}
  sx5e-2005-2011: {market: sx5e, start: 2005-01-01, end: 2011-12-31}
  spx-2016-2022: {market: spx, start: 2016-01-01, end: 2022-12-31}
  # Table 2, and the backtests with the two years before them.
  spx-history: {market: spx, start: 2004-12-01, end: 2022-12-31}
  sx5e-history: {market: sx5e, start: 2004-12-01, end: 2022-12-31}
  sx5e-daily: {market: sx5e, start: 2007-01-01, end: 2022-12-31, frequency: daily}

statistics: [spx-2007-2011, sx5e-2007-2011, spx-2017-2022, sx5e-2017-2022, spx-2005-2011, sx5e-2005-2011, spx-2016-2022]
block_lengths: [spx-2007-2011, sx5e-2007-2011, spx-2017-2022, sx5e-2017-2022]

# Table 4. Its printed values fit 2005 to 2011 and 2016 to 2022 better than the stated periods.
rates:
  usd-2007-2011-published: {name: usd_overnight, start: 2005-01-01, end: 2011-12-31}
  eur-2007-2011-published: {name: eur_overnight, start: 2005-01-01, end: 2011-12-31}
  usd-2017-2022-published: {name: usd_overnight, start: 2016-01-01, end: 2022-12-31}
  eur-2017-2022-published: {name: eur_overnight, start: 2016-01-01, end: 2022-12-31}
  usd-2007-2011-described: {name: usd_overnight, start: 2007-01-01, end: 2011-12-31}
  eur-2007-2011-described: {name: eur_overnight, start: 2007-01-01, end: 2011-12-31}
  usd-2017-2022-described: {name: usd_overnight, start: 2017-01-01, end: 2022-12-31}
  eur-2017-2022-described: {name: eur_overnight, start: 2017-01-01, end: 2022-12-31}

experiments:
  # Table 11 and Figures 4 and 5.
  backtests:
    samples: [spx-history, sx5e-history]
    settings:
      strategies: *strategies
      fund: {<<: *baseline, guarantee: *guarantee, window: 104}
      readings: {published: log_as_simple, described: simple}
      runs:
        spx-2007-2011: {sample: spx-history, start: 2007-01-01, end: 2011-12-31, rate: *spx-2007-rate}
        sx5e-2007-2011: {sample: sx5e-history, start: 2007-01-01, end: 2011-12-31, rate: *sx5e-2007-rate}
        spx-2017-2022: {sample: spx-history, start: 2017-01-01, end: 2022-12-31, rate: *spx-2017-rate}
        sx5e-2017-2022: {sample: sx5e-history, start: 2017-01-01, end: 2022-12-31, rate: *sx5e-2017-rate}
