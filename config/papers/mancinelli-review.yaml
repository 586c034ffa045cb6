# Mancinelli's review of cash-in risk. It prints no numbers, so every parameter here is our choice.

markets:
  spx: {name: S&P 500, ticker: ^GSPC}

definitions:
  # The worked example of sections 2, 3 and 5.1, which trades monthly. Its gaps are common enough to
  # simulate, and multiple² × volatility² × years is under 2, beyond which sampling errors are unreliable.
  - &example {multiple: 6, guarantee: 0.9, years: 1, rate: 0.03, drift: 0.08, volatility: 0.2, trades: 12}

  - &merton {kind: merton, intensity: 0.5, jump_mean: -0.1, jump_volatility: 0.1}
  - &kou {kind: kou, intensity: 2, down_probability: 0.6, up_mean: 0.05, down_mean: 0.08}
  - &heston
    kind: heston
    drift: 0.08
    long_run_volatility: 0.2
    reversion: 2
    volatility_of_variance: 0.5
    correlation: -0.7

  # The five-year funds of section 4. TIPP locks in the guarantee's own share, as in equation 14.
  - &rate 0.02
  - &guarantee 0.95
  - &fund {multiple: 6, lock_in: *guarantee, max_exposure: 1}
  - &strategies
    standard: {}
    tipp: {}
    # A week's move is small: it takes this exponent for a rise of 3% to add about 1 to the multiple.
    eppi: {exponent: 25, reference_price: previous}
    EPPI from the start: {preset: eppi, exponent: 4, reference_price: initial}
    volatility_scaled: {target_volatility: 0.15}
    minimum_exposure: {min_exposure: 0.3}
    option: {option_volatility: 0.2}
    synthetic_option: {option_volatility: 0.2}
    buy_and_hold: {}
    constant_mix: {weight: 0.6}
    stop_loss: {}

samples:
  spx-weekly: &spx {market: spx, start: 1968-01-01, end: 2022-12-31}
  spx-daily: {market: spx, start: 1980-01-01, end: 2022-12-31, frequency: daily}

studies:
  # Section 4. The first strategy is the one that the others are compared with.
  strategies:
    <<: *spx
    horizon: 5
    rate: *rate
    guarantee: *guarantee
    fund: *fund
    strategies: *strategies
    paths: 10000
    models:
      - {kind: circular_bootstrap, block: 26}
      - {<<: *merton, drift: 0.08, volatility: 0.15}
      - {<<: *kou, drift: 0.08, volatility: 0.15}
      - {<<: *heston, jumps: *merton}

experiments:
  # Sections 2 and 3.1. Daily trading stands in for continuous trading.
  continuous:
    settings:
      example: {<<: *example, trades: 252}
      paths: 20000
      multiples: [2, 4, 6]
      intervals: [63, 21, 7, 3, 1]

  # Section 3.2.
  discrete:
    settings:
      example: *example
      paths: 200000
      common_trades: [4, 12]
      rare_trades: [1, 4, 12, 52, 252]
      multiples: [4, 6, 10]
      targets: [0.05, 0.01, 1.0e-6]

  # Section 3.3: funds that trade at intervals on each model's daily paths.
  jump_paths:
    settings:
      example: {<<: *example, trades: 252}
      paths: 20000
      intervals: [63, 21, 5, 1]
      models:
        - {kind: gbm, drift: 0.08, volatility: 0.2}
        - {<<: *merton, drift: 0.08, volatility: 0.2}
        - {<<: *kou, drift: 0.08, volatility: 0.2}
        - *heston
        - {<<: *heston, jumps: *merton}

  # Section 3.3: continuous trading.
  jump_losses:
    settings:
      example: *example
      paths: 400000
      jumps: [*merton, *kou]
      levels: [0.95, 0.99, 0.999]
      limits: {probability: 0.01, expected_loss: 0.001, value_at_risk: 0.01}
      limit_level: 0.99
      clustered: {<<: *heston, volatility: 0.35, jumps: *merton}

  # Section 4's funds from every week's start.
  history:
    samples: [spx-weekly]
    settings:
      sample: spx-weekly
      years: 5
      rate: *rate
      fund: {<<: *fund, guarantee: *guarantee}
      strategies: *strategies
      shown: [2007-01-01, 2018-01-01]

  # Section 4.2. Each forecaster is refitted once a year, and drives one fund a year under each rule.
  forecasters:
    samples: [spx-weekly, spx-daily]
    settings:
      samples: {weekly: spx-weekly, daily: spx-daily}
      start: 1988-01-01
      level: 0.01
      window_years: 2
      forecasters:
        - historical
        - normal
        - riskmetrics
        - garch_t
        - caviar_symmetric
        - caviar_asymmetric
        - caviar_garch
        - caviar_adaptive
        - dare
      rate: *rate
      fund: {guarantee: *guarantee, multiple: 6, max_exposure: 1, max_multiple: 100}
      rules:
        The bound of equation 18: {preset: quantile_multiple, keep: 0}
        The bound from the expected shortfall: {preset: expected_shortfall_multiple, keep: 0}
        The quantile that keeps 70% of the cushion: {preset: quantile_multiple, keep: 0.7}

  # Section 5.1: prices and sensitivities, then the hedge and the fee.
  options:
    settings: {example: *example, paths: 100000, jumps: *merton, strikes: [0.88, 1.0, 1.1]}
  hedging:
    settings:
      example: *example
      paths: 20000
      fee_paths: 200000
      jumps: *merton
      strike: 1.0
      trades: [4, 12, 52, 252]

  # Section 5.2. A minimum exposure of 1 makes the fund the asset itself.
  note:
    settings:
      example: {<<: *example, multiple: 4, years: 5}
      paths: 40000
      jumps: *merton
      protection: 1.0
      strike: 1.0
      min_exposures: [0, 0.2, 0.3, 0.5, 0.7, 1]

  # The displays that read differently from what we derive.
  displays:
    settings: {example: *example, paths: 200000}
