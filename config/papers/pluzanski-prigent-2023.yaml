# Pluzanski and Prigent (2023): margin-based CPPI with a minimum exposure.
# `published` has the conventions that we infer from the printed numbers; `described` follows the text.

markets:
  spx: {name: S&P 500, ticker: ^GSPC}
  sx5e:
    name: EURO STOXX 50
    ticker: ^STOXX50E
    hint: >-
      Yahoo starts in 2007. For the earlier years, save STOXX's public history file, hbrbcpe.txt,
      as data/prices/sx5e.txt.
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
  # Four times the paper's paths halve its error.
  - &published {<<: *study, returns: log_as_simple, paths: 20000}
  # Simple returns, an estimated block length, and a window of two years drawn ahead of the full horizon.
  # Where the floor is crossed, equations 27 and 30 leave a share of the cushion as margin.
  - &as-described {<<: *baseline, window: 104, on_crossing: share}
  - &described {<<: *study, paths: 5000, fund: *as-described}

studies:
  spx-2007-2011-published: &spx-2007-published
    <<: [*spx-2007, *published]
    rate: *spx-2007-rate
    steps: 244
    models: [{kind: circular_bootstrap, block: 17}]
    fund: {<<: *baseline, window: 17}
  sx5e-2007-2011-published: &sx5e-2007-published
    <<: [*sx5e-2007, *published]
    rate: *sx5e-2007-rate
    steps: 239
    models: [{kind: circular_bootstrap, block: 22}]
    fund: {<<: *baseline, window: 22}
  spx-2017-2022-published: &spx-2017-published
    <<: [*spx-2017, *published]
    rate: *spx-2017-rate
    steps: 295
    models: [{kind: circular_bootstrap, block: 18}]
    fund: {<<: *baseline, window: 18}
  sx5e-2017-2022-published: &sx5e-2017-published
    <<: [*sx5e-2017, *published]
    rate: *sx5e-2017-rate
    steps: 303
    models: [{kind: circular_bootstrap, block: 10}]
    fund: {<<: *baseline, window: 10}
  spx-2007-2011-described: {<<: [*spx-2007, *described], rate: *spx-2007-rate, steps: 261}
  sx5e-2007-2011-described: {<<: [*sx5e-2007, *described], rate: *sx5e-2007-rate, steps: 261}
  spx-2017-2022-described: {<<: [*spx-2017, *described], rate: *spx-2017-rate, steps: 313}
  sx5e-2017-2022-described: {<<: [*sx5e-2017, *described], rate: *sx5e-2017-rate, steps: 313}
  # Section 3.2 and Proposition 5, at a multiple where the control on the level acts.
  spx-2007-2011-controls:
    <<: *spx-2007
    rate: *spx-2007-rate
    steps: 261
    paths: 5000
    guarantee: *guarantee
    strategies: &controls [ex_post_rc, variation_rc, conditional_floor]
    fund: {<<: *as-described, multiple: 9}

samples:
  spx-2007-2011: *spx-2007
  sx5e-2007-2011: *sx5e-2007
  spx-2017-2022: *spx-2017
  sx5e-2017-2022: *sx5e-2017
  # Each period with the two years before it. The first runs on to the S&P 500's recovery. No sample spans
  # both, so each period may come from a source of its own.
  spx-early: &early {market: spx, start: 2004-12-31, end: 2013-12-31}
  spx-late: &late {market: spx, start: 2015-01-02, end: 2022-12-31}
  sx5e-early: {<<: *early, market: sx5e}
  sx5e-late: {<<: *late, market: sx5e}
  sx5e-early-daily: {<<: *early, market: sx5e, frequency: daily}
  sx5e-late-daily: {<<: *late, market: sx5e, frequency: daily}

block_lengths: [spx-2007-2011, sx5e-2007-2011, spx-2017-2022, sx5e-2017-2022]

# Table 4, over the years that its printed values fit.
rates:
  usd-2007-2011-published: {name: usd_overnight, start: 2004-12-31, end: 2011-12-31}
  eur-2007-2011-published: {name: eur_overnight, start: 2004-12-31, end: 2011-12-31}
  usd-2017-2022-published: {name: usd_overnight, start: 2016-01-01, end: 2022-12-31}
  eur-2017-2022-published: {name: eur_overnight, start: 2016-01-01, end: 2022-12-31}

experiments:
  # Table 11 and Figures 4 and 5, as described.
  backtests:
    samples: &histories [spx-early, sx5e-early, spx-late, sx5e-late]
    settings:
      strategies: *strategies
      fund: {<<: *as-described, guarantee: *guarantee}
      runs:
        spx-2007-2011: &run-7 {sample: spx-early, start: 2007-01-01, end: 2011-12-31, rate: *spx-2007-rate}
        sx5e-2007-2011: &run-8 {sample: sx5e-early, start: 2007-01-01, end: 2011-12-31, rate: *sx5e-2007-rate}
        spx-2017-2022: &run-9 {sample: spx-late, start: 2017-01-01, end: 2022-12-31, rate: *spx-2017-rate}
        sx5e-2017-2022: &run-10 {sample: sx5e-late, start: 2017-01-01, end: 2022-12-31, rate: *sx5e-2017-rate}
  # The same as published. The rates are by Table 4's method, from two years before the start. The cost is fitted.
  old_prices:
    samples: *histories
    settings:
      strategies: *strategies
      fund: {<<: *baseline, guarantee: *guarantee, window: 104, trading_cost: 0.0005}
      runs:
        spx-2007-2011: {<<: *run-7, rate: 0.022499}
        sx5e-2007-2011: {<<: *run-8, rate: 0.021201}
        spx-2017-2022: {<<: *run-9, rate: 0.009665}
        sx5e-2017-2022: {<<: *run-10, rate: -0.003050}
  controls:
    module: backtests
    samples: [spx-early]
    settings:
      strategies: *controls
      fund: {<<: *as-described, guarantee: *guarantee, multiple: 9}
      runs: {spx-2007-2011: *run-7}
  # Tables 7 to 10, each tested whole on the paths of its study.
  joint_tests:
    samples: [spx-2007-2011, sx5e-2007-2011, spx-2017-2022, sx5e-2017-2022]
    settings:
      studies:
        spx-2007-2011: *spx-2007-published
        sx5e-2007-2011: *sx5e-2007-published
        spx-2017-2022: *spx-2017-published
        sx5e-2017-2022: *sx5e-2017-published
