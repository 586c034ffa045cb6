"""Prices and rates: files, Yahoo, the bundled series, sampling."""
