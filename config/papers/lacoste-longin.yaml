# Lacoste and Longin: the option method against the cushion method, on a simulated geometric Brownian motion.
# No prices are needed. The printed numbers follow from the text, so there is one reading.

definitions:
  - &guarantee 1
  - &years 2
  - &rate 0.05
  # The rate plus a risk premium of 5%.
  - &drift 0.1
  - &volatility 0.2
  # The paper does not state the multiple. We infer it from Table 2.
  - &multiple 5

  - &funds
    guarantee: *guarantee
    years: *years
    rate: *rate
    drift: *drift
    volatility: *volatility
    multiple: *multiple
    # Each serves as a cap K′ on the option fund's gain and as a limit b on the cushion fund's exposure.
    # A fund of each kind with no limit is always added.
    limits: [0.2, 0.4, 0.6, 0.8, 1]
    # Steps of the Milstein scheme, which the paper does not state: one a trading day.
    steps: 504

experiments:
  # Tables 1 and 2, Figures 5 to 8, and the paired tests.
  final_values:
    settings:
      <<: *funds
      # The paper's experiment of 4,000 paths is run this many times.
      repeats: 50
      other_multiples: [4, 6]
  # Figures 1 to 4.
  illustrations:
    settings:
      <<: *funds
      # Figure 2 averages this many paths for each final price.
      paths: 1000
      # Figures 3 and 4 show the paths whose final prices are these quantiles.
      bullish: 0.9
      bearish: 0.1

studies:
  # Our addition: both methods as a manager would trade them, once a week.
  weekly:
    models: [{kind: gbm, drift: *drift, volatility: *volatility}]
    paths: 20000
    horizon: *years
    rate: *rate
    guarantee: *guarantee
    fund: {option_volatility: *volatility, multiple: *multiple, max_exposure: null}
    strategies:
      option-20: {preset: option, cap: 0.2}
      option-60: {preset: option, cap: 0.6}
      option: {}
      synthetic-20: {preset: synthetic_option, cap: 0.2}
      synthetic-60: {preset: synthetic_option, cap: 0.6}
      synthetic: {preset: synthetic_option}
      cushion-20: {preset: standard, max_exposure: 0.2}
      cushion-60: {preset: standard, max_exposure: 0.6}
      cushion: {preset: standard}
