# Which strategy should this fund run, and how likely is it to fail? `cppilab run` answers in reports/index.html.
# Shares are plain numbers: 5% is 0.05.

studies:
  example:
    title: Five-year fund on the S&P 500

    # spx is the bundled S&P 500, to 2022. For your own prices, copy a file to data/prices/mine.csv
    # (or .xlsx, .txt, ...) and write `market: mine`.
    market: spx
    start: 1990-01-01       # the history to learn from
    # end: 2022-12-31       # or `today`; `cppilab update` then fetches new prices
    frequency: weekly       # how often the fund is valued: daily, weekly or monthly

    horizon: 5              # years to maturity
    guarantee: 0.9          # share of the capital owed then
    rate: 0.03              # a year, on cash; or the name of a file in data/rates
    shortfall_limit: 0.01   # the highest probability of missing the guarantee that you accept

    # Terms that all strategies share.
    fund:
      max_exposure: 1             # above 1 the fund borrows
      # trading_cost: 0.001       # share of each amount traded
      # fee: 0.01                 # a year
      # borrowing_spread: 0.005   # a year, on debt
      # lag: 1                    # steps from a decision to its trade
      # rebalance_every: 4        # steps between reviews
      # band: 0.05                # no trade while the exposure is this near its target

    # Your names, each with a preset and what differs from it. `cppilab strategies` lists them.
    strategies:
      Careful CPPI: {preset: standard, multiple: 3}
      Bold CPPI: {preset: standard, multiple: 6}
      Profit lock-in: {preset: tipp, multiple: 4, lock_in: 0.8}
      Adaptive CPPI: {preset: volatility_scaled, multiple: 4}

    # What the future may look like. A strategy must meet the limit under all of them.
    models:
      - circular_bootstrap    # stretches of the history, reshuffled
      - filtered_historical   # calm and stormy spells, with falls beyond any in the history
    paths: 10000

    # Other values to try, under the first model.
    grid:
      multiple: [2, 4, 6, 8]

# A market's name in the report, its Yahoo ticker, or what its file leaves open.
markets:
  spx: {name: S&P 500}
  # mine: {name: CAC 40, ticker: ^FCHI, column: Close}
