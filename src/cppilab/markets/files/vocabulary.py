"""The words that head columns and name months, in the main European languages."""

import re
import unicodedata
from functools import lru_cache

from cppilab.markets.files.asian import in_english


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """The words of a name, in lower case and without accents: "AdjClôture_EUR" has three."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", in_english(unicodedata.normalize("NFKC", text)))
        text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    return tuple(re.findall(r"[^\W_]+|%", text.casefold()))


def _set(text: str) -> frozenset[str]:
    return frozenset(words(text))


DATE = _set(
    "date dates datum data fecha dato päivä päivämäärä pvm dátum tarih дата ημερομηνία kuupäev "
    "datetime timestamp tradedate asofdate caldt datadate trddt handelstag stichtag séance"
)
LOOSE_DATE = _set(
    "day time period month week tag jour día giorno dag zeit période periodo monat mois mes dt yyyymm"
)
YEAR_MONTH_DAY = (
    _set("year jahr année año anno ano jaar år rok 年 년"),
    _set("month monat mois mes mese maand månad miesiąc 月 월"),
    _set("day tag jour día giorno dag dzień 日 일"),
)
CLOSE = _set(
    "close closing closeprice clsprc adjclose schluss schlusskurs schlusspreis clôture fermeture cierre chiusura "
    "fechamento fecho slot slotkoers sluiting stängning stängningskurs slutkurs sluttkurs lukkekurs "
    "päätös päätöskurssi zamknięcie zamknięcia závěr záró záróár închidere kapanış закрытие закрытия κλείσιμο"
)
LAST = _set(
    "last zuletzt letzter dernier último laatste senaste sidste siste viimeisin ostatnio ostatni "
    "şimdi settle settlement τελευταία"
)
PRICE = _set(
    "price prices prc px value level nav kurs preis wert cours prix valeur vl precio valor cotización prezzo "
    "valore quotazione preço cotação koers prijs pris kurssi hinta cena árfolyam preț fiyat цена τιμή"
)
ADJUSTED = _set("adj adjusted adjclose ajusté ajustée ajustado aggiustata rettificata bereinigt bereinigter")
NOT_CLOSE = _set(
    "open opening high low volume vol turnover trades dividend dividends splits gains prev previous "
    "pre prior preclose prevclose yesterday lag lagged next ma sma ema avg average précédente vortages "
    "bid ask eröffnung eröffnungskurs erster hoch tief tageshoch tagestief volumen umsatz stücke vortag "
    "ouverture ouv haut bas veille apertura máximo mínimo anterior massimo minimo volumi abertura máxima "
    "mínima hoog laag öppning högsta lägsta volym otwarcie najwyższy najniższy wolumen max min "
    "открытие откр макс мин объём"
)
RETURN = _set("return returns ret rendite rendement rendimento rendimiento rentabilidad retorno")
CHANGE = RETURN | _set("change chg pct % var variation variación variazione variação veränderung zmiana изм")
INDEX = _set("index ind idx indx indice índice level levels tr ri")
RATE = _set("rate rates interest yield zins zinssatz taux tasa tipo tasso taxa rente ränta korko stopa value")
SYMBOL = _set("ticker symbol symbole símbolo isin ric instrument security permno gvkey")
LOOSE_SYMBOL = _set("name code id identifier series key ts sec stock fund permco cusip sedol wkn")
"""Headings of identifiers that may also change within one series, or merely number the rows."""
MATURITY = _set("maturity maturities tenor term laufzeit restlaufzeit maturité échéance plazo scadenza years")
QUALIFIERS = _set("index total net gross de di du obs eur usd gbp chf jpy sek nok dkk pln cad aud")
TIERS = _set("price ticker symbols attributes")
"""What yfinance and pandas-datareader write above the dates, in a header of several rows."""
PER_CENT = _set("% pct percent percentage cent prozent pourcent pourcentage porcentaje percentuale procent")
PLAIN = _set("decimal fraction plain")
BENCHMARK_RATES = _set("eonia estr euribor sofr effr sonia saron libor fedfunds dff")
"""Rates that their publishers always quote in per cent."""

_MONTHS = (
    "january januar jänner janvier enero gennaio janeiro januari styczeń stycznia tammikuuta января",
    "february februar février febrero febbraio fevereiro februari luty lutego helmikuuta февраля",
    "march märz maerz mrz mars marzo março maart mrt marts marzec marca maaliskuuta марта",
    "april avril abril aprile kwiecień kwietnia huhtikuuta апреля",
    "may mai mayo maggio maio mei maj maja toukokuuta мая май",
    "june juni juin junio giugno junho czerwiec czerwca kesäkuuta июня",
    "july juli juillet julio luglio julho lipiec lipca heinäkuuta июля",
    "august août agosto augustus augusti sierpień sierpnia elokuuta августа",
    "september septembre septiembre settembre setembro wrzesień września syyskuuta сентября",
    "october oktober octobre octubre ottobre outubro październik października lokakuuta октября",
    "november novembre noviembre novembro listopad listopada marraskuuta ноября",
    "december dezember décembre diciembre dicembre dezembro desember grudzień grudnia joulukuuta декабря",
)


def _month_numbers() -> dict[str, int]:
    """Every month name, and every abbreviation of three letters or more that fits only one month."""
    found: dict[str, set[int]] = {}
    for number, names in enumerate(_MONTHS, start=1):
        for name in words(names):
            for length in range(3, len(name) + 1):
                found.setdefault(name[:length], set()).add(number)
    return {name: numbers.pop() for name, numbers in found.items() if len(numbers) == 1}


MONTHS = _month_numbers() | {"mar": 3}  # Not the Finnish November, marraskuu.
KNOWN = DATE | LOOSE_DATE | CLOSE | LAST | PRICE | NOT_CLOSE | CHANGE | RATE | frozenset(MONTHS)
