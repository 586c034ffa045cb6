# Reproduces the papers. `cppilab run` writes reports/index.html and results/scorecard.csv.

# All five, or a list such as [pluzanski-prigent-2023].
papers: all

# The S&P 500 is bundled. For the full histories, put spx.csv and sx5e.csv (EURO STOXX 50) in data/prices.
# What is still lacking is then downloaded from Yahoo Finance, unless this is true.
offline: false
