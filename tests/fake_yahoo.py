"""A stand-in for the HTTP layer of yfinance."""

import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
from yfinance.data import YfData

from cppilab.markets import fetch

ZONE = "Europe/Zurich"


class FakeYahoo:
    def __init__(self, closes):
        self.closes = closes
        self.bell = pd.Timestamp("2021-01-04 17:30", tz=ZONE)
        self.requests = []
        self.fault = lambda text: text
        self.served = slice(None)

    def get(self, url, params=None, timeout=None):
        self.requests.append(params)
        stamps = (self.closes.index.tz_localize(ZONE) + pd.Timedelta(minutes=1)).as_unit("s").asi8
        wanted = stamps >= params.get("period1", stamps[-20])
        values = [None if np.isnan(value) else value for value in self.closes[wanted]][self.served]
        bell = int(self.bell.timestamp())
        meta = {
            "currency": "EUR",
            "instrumentType": "INDEX",
            "exchangeTimezoneName": ZONE,
            "regularMarketTime": int(stamps[-1]),
            "validRanges": ["1d", "5d", "1mo", "max"],
            "currentTradingPeriod": {
                "regular": {"start": bell - 1, "end": bell, "gmtoffset": 0, "timezone": "CET"}
            },
        }
        quote = dict.fromkeys(("open", "high", "low", "close"), values) | {"volume": [0] * len(values)}
        result = {
            "meta": meta,
            "timestamp": stamps[wanted].tolist()[self.served],
            "indicators": {"quote": [quote]},
        }
        text = self.fault(json.dumps({"chart": {"result": [result], "error": None}}))
        return SimpleNamespace(text=text, status_code=200, json=lambda: json.loads(text))

    def install(self, replace=setattr):
        replace(YfData, "get", self.get)
        replace(YfData, "cache_get", self.get)
        replace(YfData, "get_raw_json", lambda *_, **__: {})
        replace(fetch, "RETRY_WAITS", (0, 0))
        return self
