# Which strategy should this fund run, and how likely is it to fail? `cppilab run` answers in reports/index.html.

studies:
  example:
    title: Five-year fund on $name

    # A file in data/prices, without its ending: data/prices/mine.csv (or .xlsx, ...) is `market: mine`.
    # spx is the bundled S&P 500, to 2022. {spx: 60%, mine: 40%} is a basket.
    market: $market
    # dividend_yield: 2%    # for an index that leaves dividends out
    $history
    # end: 2022-12-31       # or `today`, with a ticker
    frequency: $frequency       # how often the fund is valued: daily, weekly or monthly

    horizon: 5              # years to maturity
    guarantee: 90%          # share of the capital owed then
    shortfall_limit: 1%     # the highest probability of a broken promise that you accept

    # Put today's rate here. With a curve, the fund holds the bond that matures with it, and needs no rate.
    rate: 3%                # a year, on cash; or the name of a file in data/rates
    # curve: {1: 2.8%, 5: 3%}   # zero rates by years; or eur, usd, or the name of a file in data/rates

    # Terms that all strategies share.
    fund:
      max_exposure: 100%          # above it the fund borrows
      # trading_cost: 0.1%        # of each amount traded
      # fee: 1%                   # a year
      # borrowing_spread: 0.5%    # a year, on debt
      # lag: 1                    # steps from a decision to its trade
      # rebalance_every: 4        # steps between reviews
      # band: 5%                  # no trade while the exposure is this near its target

    # Your names, each with a preset and what differs from it. `cppilab strategies` lists them.
    strategies:
      Careful CPPI: {preset: standard, multiple: 3}
      Bold CPPI: {preset: standard, multiple: 6}
      Profit lock-in: {preset: tipp, multiple: 4, lock_in: 80%}
      Adaptive CPPI: {preset: volatility_scaled, multiple: 4}

    # What the future may look like. A strategy must meet the limit under all of them.
    models:
      - pareto_tail           # calm and stormy spells, with falls beyond any in the history
      # - circular_bootstrap  # stretches of the history, reshuffled: never a worse fall than it had
    paths: 10000

    # Other values to try, under the first model.
    # grid: {trading_cost: [0%, 0.2%]}

# A market's name in the report, its Yahoo ticker, or what its file leaves open.
markets:
  $entry
  # mine: {name: CAC 40, ticker: ^FCHI, column: Close}
