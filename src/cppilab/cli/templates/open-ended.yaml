# A fund with no maturity, which must never fall under its floor. `cppilab run` answers in reports/index.html.

studies:
  open-ended:
    title: Open-ended protected fund on $name
    market: $market
    $history
    frequency: $frequency

    horizon: 5              # the years over which the promise is tested
    shortfall_limit: 1%     # the highest probability of a break in that time that you accept
    rate: 3%                # a year, on cash: put today's here

    fund: {fee: 1%, trading_cost: 0.1%, multiple_band: 0.25}
    strategies:
      80% of the highest value: {preset: open_ended, multiple: 3, lock_in: 80%}
      90% reset each year: {preset: yearly_reset, multiple: 3, lock_in: 90%}

    models: [pareto_tail]
    paths: 10000

markets:
  $entry
