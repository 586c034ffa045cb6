# One small study for each kind of answer.
studies:
  plain: &base
    title: "Fund <b>&</b> 50%_ \\input{x}"
    market: spx
    start: 2012-01-01
    frequency: monthly
    horizon: 3
    guarantee: 0.9
    rate: 0.03
    paths: 1000
    shortfall_limit: 0.02
    models: [iid_bootstrap]
    strategies:
      <i>Careful</i>: {preset: standard, multiple: 2}
      Bold: {preset: standard, multiple: 8}
      Locked: {preset: tipp, multiple: 10, lock_in: 0.8}
    grid: {multiple: [1, 2, 5, 6, 7, 8], fee: [0, 0.02]}
  vetoed: &one
    <<: *base
    title: Vetoed
    start: 2005-01-01
    end: 2011-12-31
    horizon: 4
    shortfall_limit: 0.4
    strategies: {CPPI: {preset: standard, multiple: 9}}
    grid: {}
    models: [pareto_tail]
  unhedged:
    <<: *one
    title: Unhedged
    rate: falling
    guarantee: 1.03
    strategies: {CPPI: {preset: standard, multiple: 2}}
    shortfall_limit: 0.02
  hopeless:
    <<: *one
    title: Hopeless
    horizon: 8
    shortfall_limit: 0.02
    strategies: {Stop: {preset: stop_loss, guarantee: 0.8}}
  open:
    <<: *one
    title: Open-ended
    shortfall_limit: 0.02
    strategies: {Protect 80: {preset: open_ended, lock_in: 0.8, fee: 0.04}}
  plan:
    <<: *one
    title: Savings plan
    start: 2014-01-01
    end: 2020-12-31
    contribution: 1
    rate: null
    curve: {1: 2%, 3: 3%}
    guarantee: 1
    shortfall_limit: 0.02
  few:
    title: Too few paths
    market: spx
    start: 2019-01-01
    horizon: 1
    frequency: monthly
    rate: 0.03
    paths: 100
    models: [{kind: gbm, drift: 0.08, volatility: 0.2}]
    strategies: {volatility_scaled: {multiple: 1}}
  absent:
    <<: *one
    title: No data
    market: absent
markets:
  absent: {ticker: ^ABSENT}
