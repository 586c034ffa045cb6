# What the workflow runs. docs/configuration.md describes every key; an unknown one is an error.

# true forbids downloads, as CPPILAB_OFFLINE=1 does.
offline: false

# All random numbers derive from this.
seed: 1

# A larger study is split across jobs. Results do not depend on this.
paths_per_job: 250000

# The papers to reproduce. Each has its markets, studies and settings in config/papers/<name>.yaml.
papers:
  - pluzanski-prigent-2023
  - benameur-prigent-2014
  - benameur-prigent-2011
  - lacoste-longin
  - mancinelli-review

# Your own markets and studies. `cppilab init DIR` writes a commented example.
markets: {}
studies: {}
