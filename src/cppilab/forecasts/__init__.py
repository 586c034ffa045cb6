"""Forecasts of the next step's quantile and expected shortfall."""
