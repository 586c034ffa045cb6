# A monthly savings plan that owes all the money paid in. `cppilab run` answers in reports/index.html.

studies:
  savings-plan:
    title: Twenty-year savings plan on $name
    market: $market
    $history
    frequency: monthly

    horizon: 20
    capital: 100            # the first payment
    contribution: 100%      # paid in each month, as a share of the first payment
    guarantee: 100%         # share of all the payments that is owed at maturity
    shortfall_limit: 1%     # the highest probability of a broken promise that you accept

    # The plan holds the bond that matures with it. These zero rates by years are made up: type in today's.
    curve: {1: 2.5%, 10: 3%, 20: 3.3%}
    rate_volatility: 0.6%

    fund: {fee: 0.8%, trading_cost: 0.1%}
    strategies:
      CPPI: {preset: standard, multiple: 2}
      With a high-water mark: {preset: high_water_mark, multiple: 2, lock_in: 80%}

    models: [pareto_tail]
    paths: 10000

markets:
  $entry
