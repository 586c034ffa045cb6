# Ben Ameur and Prigent (2014): gap risk under conditional multiples.
# `published` has the conventions that we infer from the printed numbers; `described` follows the text.

markets:
  spx: {name: S&P 500, ticker: ^GSPC}

definitions:
  - &sample {market: spx, start: 1970-01-01, end: 2011-11-30}
  - &last-day 2011-11-30
  # The text estimates on the weeks up to this day, and tests on the rest.
  - &split 2006-11-30
  - &years 5
  # The paper states no rate. This is the one that its table of gap probabilities implies.
  - &rate 0.03

  # The paper does not state ε. The only level that it gives is 2.5% a week, for the expected shortfall.
  - &weekly-level {quantile: 0.025, quantile_scope: step}
  # Its introduction calls a guarantee of 99% typical, and its quantile condition spreads ε over the horizon.
  - &horizon-level {quantile: 0.01, quantile_scope: horizon}
  # Its equations put no limit on the exposure.
  - &fund {forecaster: egarch, max_exposure: null}

  # `keep` is L/C, or L/C₀ with `keep_base: initial`.
  - &quantile {preset: quantile_multiple, max_multiple: 100}
  - &shortfall-below {<<: *weekly-level, preset: min_shortfall_multiple, min_multiple: 2}
  - &shortfall-above {preset: min_shortfall_multiple, min_multiple: 1, max_multiple: 20}
  - &constant-3 {preset: standard, multiple: 3}
  - &constant-6 {preset: standard, multiple: 6}
  - &constant-7 {preset: standard, multiple: 7}
  - &quantile-0 {<<: *quantile, keep: 0}
  - &quantile-60 {<<: *quantile, keep: 0.6}
  - &quantile-80 {<<: *quantile, keep: 0.8}
  - &quantile-85 {<<: *quantile, keep: 0.85}
  - &shortfall-0 {<<: *shortfall-below, keep: 0}
  - &shortfall-110 {<<: *shortfall-above, keep: 1.1}

  - &study
    <<: *sample
    horizon: *years
    rate: *rate
    guarantee: 1
    models: [{kind: garch, volatility: egarch, lags: 1}]
    # The exhibits and the findings ask for these by name.
    strategies: &drawn
      constant_3: *constant-3
      constant_6: *constant-6
      constant_7: *constant-7
      quantile_60: *quantile-60
      quantile_80: *quantile-80
      shortfall_110: *shortfall-110
      shortfall_105: {<<: *shortfall-above, keep: 1.05}
      shortfall_0: *shortfall-0
      constant_3_lower: {<<: *constant-3, guarantee: &lower-guarantee 0.95}
      constant_7_lower: {<<: *constant-7, guarantee: *lower-guarantee}
      quantile_80_lower: {<<: *quantile-80, guarantee: *lower-guarantee}
      quantile_60_lower: {<<: *quantile-60, guarantee: *lower-guarantee}

studies:
  # The printed estimates fit simple returns, taken for log returns, over the whole sample.
  # Four times the paper's 10,000 paths make our sampling error half of its own.
  published: {<<: *study, paths: 40000, returns: simple_as_log, fund: {<<: [*fund, *weekly-level]}}
  described:
    <<: *study
    paths: 10000
    end: *split
    fund: {<<: [*fund, *horizon-level]}
    strategies:
      <<: *drawn
      # The lowest multiple that the paper reports for L = 0, and that rule at our level.
      constant_30: {preset: standard, multiple: 30}
      quantile_0: *quantile-0
      # The paper states these forms and gives no values.
      exposure_root: {preset: exposure_function, multiple: 3, cushion_power: 0.5}
      exposure_falling: {preset: exposure_function, multiple: 6, final_multiple: 1, cushion_power: 1}
      quantile_fixed: {<<: *quantile, keep: 0.8, keep_base: initial}
      quantile_rising: {<<: *quantile, keep: 0.4, final_keep: 0.8, keep_power: 0.5}
      shortfall_student: {<<: *shortfall-110, shock_degrees: 5}

samples:
  weekly: *sample
  daily: {<<: *sample, frequency: daily}

statistics: [weekly]

experiments:
  gap_probabilities:
    settings:
      years: *years
      frequencies: {daily: 252, weekly: 52, monthly: 12, annual: 1}
      cases:
        - {multiple: 5, volatility: 0.2, drift: 0.05}
        - {multiple: 7, volatility: 0.2, drift: 0.05}
        - {multiple: 9, volatility: 0.2, drift: 0.05}
        - {multiple: 7, volatility: 0.15, drift: 0.05}
        - {multiple: 7, volatility: 0.25, drift: 0.05}
        - {multiple: 7, volatility: 0.2, drift: 0.07}
        - {multiple: 7, volatility: 0.2, drift: 0.1}
      published: {scale_drift: false, rate: *rate}
      # The paper's own formula has no term for cash.
      described: {scale_drift: true, rate: 0}
      # Simulated steps for each cell.
      draws: 100000

  constant_bounds:
    samples: [weekly, daily]
    settings:
      years: *years
      probabilities: [0.01, 0.05, 0.25]
      tail_share: 0.05
      # Maxima are taken over half-years.
      series:
        weekly: {frequency: weekly, block: 26}
        daily: {frequency: daily, block: 126}

  shortfall_function:
    settings:
      cushion: 10
      keeps: [0, 0.9, 1.05, 1.1]
      # Weekly. The mean is the printed α₀.
      mean: 0.0013
      volatilities: [0.01, 0.015, 0.02]
      min_multiple: 1
      max_multiple: 20
      # Of the Student t law that is drawn beside the normal one.
      degrees: 5

  # The fitted model along the sample, the multiples that it gives, and the backtests.
  history:
    samples: [weekly]
    settings:
      sample: weekly
      start: *split
      rate: *rate
      guarantees: [1, *lower-guarantee]
      fund: *fund
      readings:
        published: {returns: simple_as_log, fit_end: *last-day, fund: *weekly-level}
        described: {returns: simple, fit_end: *split, fund: *horizon-level}
      strategies:
        constant_3: *constant-3
        constant_6: *constant-6
        quantile_85: *quantile-85
        shortfall_110: *shortfall-110
      # Rules whose multiples are traced over the whole sample.
      traced:
        quantile_0: *quantile-0
        quantile_60: *quantile-60
        quantile_80: *quantile-80
        quantile_85: *quantile-85
        shortfall_0: *shortfall-0
        shortfall_110: *shortfall-110
      # Paths, each as long as the sample, behind the simulated distribution of returns.
      paths: 200
