"""A stand-in for the HTTP layer of yfinance. Its caches of replies and of time zones stay real."""

import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
from yfinance.data import YfData

from cppilab.markets.downloads import feed

ZONE = "Europe/Zurich"


class FakeYahoo:
    def __init__(self, closes):
        self.closes = closes
        self.bell = pd.Timestamp("2021-01-04 17:30", tz=ZONE)
        self.requests = []
        self.fault = lambda text: text
        self.served = slice(None)
        self.adjustment, self.splits = 1.0, {}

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
        factors = pd.Series(self.adjustment, self.closes.index)[wanted].iloc[self.served]
        adjusted = [value and value * factor for value, factor in zip(values, factors, strict=True)]
        splits = {
            str(stamp): {"date": int(stamp), "numerator": ratio, "denominator": 1, "splitRatio": f"{ratio}:1"}
            for day, ratio in self.splits.items()
            if (stamp := stamps[self.closes.index.get_loc(day)]) in stamps[wanted]
        }
        result = {
            "meta": meta,
            "timestamp": stamps[wanted].tolist()[self.served],
            "indicators": {"quote": [quote], "adjclose": [{"adjclose": adjusted}]},
            "events": {"splits": splits} if splits else {},
        }
        chart = {"result": [result], "error": None}
        if params.get("period2", 0) - params.get("period1", 0) > 100 * 365 * 86_400:
            chart = {"result": None, "error": {"description": "Only 100 years worth of day granularity data"}}
        text = self.fault(json.dumps({"chart": chart}))
        return SimpleNamespace(url=url, text=text, status_code=200, json=lambda: json.loads(text))

    def install(self, replace=setattr):
        replace(YfData, "get", self.get)
        YfData.cache_get.cache_clear()
        replace(YfData, "get_raw_json", lambda *_, **__: {})
        replace(feed, "RETRY_WAITS", (0, 0))
        return self
