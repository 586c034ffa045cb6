"""A local server that answers as the ECB, the Federal Reserve and the New York Fed are reported to."""

import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd

PARAMETERS = {"BETA1": -1.0, "BETA2": 0.5, "BETA3": 0.25, "TAU1": 2.0, "TAU2": 9.0}


class FakeBanks:
    """Every series follows `rates`, in per cent. `fault` turns a reply into a status, a body and a length."""

    def __init__(self, start, end):
        days = pd.bdate_range(start, end)
        self.rates = pd.Series(2 + np.sin(np.arange(len(days)) / 50), days.strftime("%F")).round(3)
        self.requests, self.fault = [], lambda body: (200, body, len(body))
        fake = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                fake.requests.append(self.path)
                status, body, length = fake.fault(fake.reply(self.path).encode())
                self.send_response(status)
                if length is not None:
                    self.send_header("Content-Length", str(length))
                self.end_headers()
                with suppress(ConnectionError):  # A client that refuses the reply hangs up.
                    self.wfile.write(body)

            def log_message(self, *_):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.address = f"http://127.0.0.1:{self.server.server_port}"

    def __enter__(self):
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.server.shutdown()
        self.server.server_close()

    def reply(self, address):
        path, query = urlsplit(address).path, dict(parse_qsl(urlsplit(address).query))
        rates = self.rates[query.get("startPeriod", query.get("startDate")) :]
        if "/effr/" in path:
            rows = [
                {"effectiveDate": day, "type": "EFFR", "percentRate": rate} for day, rate in rates.items()
            ]
            return json.dumps({"refRates": rows[::-1]})
        if "feds200628" in path:
            head = '"Note: staff research"\n\nParameters,N/A,BETA0 to TAU2\n\nDate,BETA0,SVENPY01,SVENY01,SVENY10\n'
            return head + "".join(f"{day},NA,9,{rate},{rate + 1:.3f}\n" for day, rate in rates.items())
        if "Output.aspx" in path:
            head = '"Unit:","Percent","Percent"\n"Time Period","RIFLGFCM06_N.B","RIFLGFCY05_N.B"\n'
            return head + "".join(f"{day},{rate},ND\n" for day, rate in rates.items())
        key = path.removeprefix("/service/data/").replace("/", ".")
        if key.startswith("YC"):
            stem = key.rpartition(".")[0]
            series = {f"{stem}.BETA0": rates} | {
                f"{stem}.{name}": 0 * rates + x for name, x in PARAMETERS.items()
            }
        else:
            series = {key: rates[:"2021-12-31"] if key.startswith("EON") else rates["2019-10-01":] - 0.085}
        rows = [f"{name},B,{day},{x:.6f}\n" for name, values in series.items() for day, x in values.items()]
        return "KEY,FREQ,TIME_PERIOD,OBS_VALUE\n" + "".join(rows) if rows else ""

    def redirection(self):
        """Code that makes a process ask this server in place of the banks."""
        return (
            "from cppilab.markets.downloads import central_banks, feed\n"
            f"central_banks.HOSTS = dict.fromkeys(central_banks.HOSTS, {self.address!r})\n"
            "feed.RETRY_WAITS = (0, 0)\n"
        )
