"""Chinese, Japanese and Korean headings. They have no spaces, so known terms are put into English."""

import re

_ENGLISH = {
    "date": "日期 交易日期 交易日 净值日期 淨值日期 日付 日付け 年月日 基準日 取引日 日時 "
    "날짜 일자 기준일 거래일 년월일",
    "time": "时间 時間 時刻 시간",
    "month": "年月 月份 년월",
    "close": "收盘 收盘价 收盘点位 收市 收市价 收盤 收盤價 收盤指數 收市價 終値 引値 종가",
    "previous close": "前收 前收盘 前收盘价 昨收 昨收盘 昨收价 前收盤價 昨收價 前日終値 전일종가",
    "previous": "昨日 上日 前日 前一日 前営業日 전일",
    "adjusted": "复权 前复权 后复权 累计 還原 累計 調整 調整値 調整後 調整済 調整済み 修正 수정 조정",
    "last": "最新 最新价 最新價 现价 現價 结算价 結算價 現在値 현재가 현재지수",
    "price": "价格 價格 净值 单位净值 淨值 單位淨值 価格 株価 基準価額 基準価格 가격 주가 기준가 기준가격",
    "index": "指数 指數 지수",
    "open": "开盘 开盘价 今开 開盤 開盤價 開市 始値 시가 오픈",
    "high": "最高 最高价 最高價 高値 고가",
    "low": "最低 最低价 最低價 安値 저가",
    "volume": "成交量 交易量 成交额 成交金额 成交金額 成交股數 换手率 "
    "出来高 売買高 売買代金 純資産総額 거래량 거래대금 시가총액",
    "dividend": "分红 股息 配当 分配金 배당",
    "change": "涨跌 涨跌幅 涨跌额 振幅 增长率 漲跌 漲跌幅 漲跌價差 前日比 変化率 騰落率 대비 전일비 등락률 변동",
    "return": "回报率 報酬率 收益率 収益率 リターン 수익률",
    "rate": "利率 金利 利回り 금리",
    "code": "代码 股票代码 证券代码 代碼 代號 證券代號 コード 銘柄コード 코드 종목코드",
    "name": "名称 名稱 銘柄名 종목명",
}
_TERMS = {term: english for english, terms in _ENGLISH.items() for term in terms.split()}
_TERM = re.compile("|".join(sorted(_TERMS, key=len, reverse=True)))


def in_english(text: str) -> str:
    """The text, with each known term replaced by its English word."""
    return _TERM.sub(lambda match: f" {_TERMS[match[0]]} ", text)


def known_terms(text: str) -> int:
    """The number of different terms in a text."""
    return len(set(_TERM.findall(text)))
