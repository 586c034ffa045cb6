# A fund that pays back all of its capital after six years. `cppilab run` answers in reports/index.html.

studies:
  guaranteed:
    title: Six-year guaranteed fund on $name
    market: $market
    $history
    frequency: $frequency

    horizon: 6
    guarantee: 100%
    shortfall_limit: 1%     # the highest probability of a broken promise that you accept

    # The fund holds the bond that matures with it. These zero rates by years are made up: type in today's.
    # With the history of a curve (eur, usd, or the name of a file in data/rates), each past fund gets the
    # rates of its own time, and their volatility is fitted.
    curve: {1: 3.5%, 3: 3.8%, 6: 4%, 10: 4.2%}
    rate_volatility: 0.9%

    fund: {fee: 0.8%, trading_cost: 0.1%}
    strategies:
      CPPI: {preset: standard, multiple: 3}
      With cash-out: {preset: cash_out, multiple: 3, cash_out: 2%}
      With a high-water mark: {preset: high_water_mark, multiple: 3, lock_in: 90%}

    models: [pareto_tail]
    paths: 10000

markets:
  $entry
