"""The Jinja environments for HTML and LaTeX. Both escape every value unless a template says otherwise."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from cppilab.core.text import counted, listed
from cppilab.report.brief_charts import brief_charts
from cppilab.report.grid import spans, view_table
from cppilab.report.latex_layout import sheets
from cppilab.report.latex_text import latex_text
from cppilab.report.model import Chapter, Table
from cppilab.report.outline import readings, sections

_LONG = 400
"""An appendix's table with more cells than this is left out of the PDF."""
_WORDING = {
    "verdicts": {"holds": "Holds", "mixed": "Mixed", "fails": "Does not hold", "no_data": "No data"},
    "questions": {"reproduces": "Reproduces", "wrong": "Was wrong", "survives": "Survives"},
    "agreement": (
        "Left: each distinct quantity, as printed and as we reproduce it, on scales that are logarithmic beyond "
        "±0.1. Grey crosses follow the papers' text, without the inferred conventions. Right: what the comparison "
        "shows for each table, and its number of quantities."
    ),
    "rules": (
        "A paper has up to two readings. Numbers are compared in the published one, which has the conventions "
        "that give the printed values. Conclusions are judged in the described one, the method as the text states it.",
        "A simulated number agrees if it is within four combined standard errors plus half the last "
        "printed digit. It is too noisy to tell if that would forgive a difference of 10%. Any other number "
        "agrees if it is within half the last printed digit.",
    ),
}


def html_environment() -> Environment:
    """For the templates that end in `.html`."""
    return _environment(partial(_prose, code="<code>%s</code>", escape=escape))


def latex_environment() -> Environment:
    """For the templates that end in `.tex`, which write `<< value >>`, `<% statement %>` and `<# note #>`."""
    return _environment(
        partial(_prose, code=r"\texttt{%s}", escape=latex_text),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        finalize=_as_latex,
    )


def page_name(chapter: Chapter) -> str:
    """The file of a chapter's page. Its prefix keeps it clear of the report's other pages."""
    return f"{chapter.kind}-{chapter.key}.html"


def table_file(chapter: str, key: str) -> str:
    """Where a table's CSV lies in the report."""
    return f"tables/{chapter}/{key}.csv"


def figure_file(chapter: str, key: str, ending: str) -> str:
    """Where a figure's image lies in the report."""
    return f"figures/{chapter}/{key}.{ending}"


def _environment(prose: Callable[[str], Markup], **options: Any) -> Environment:
    environment = Environment(
        loader=PackageLoader("cppilab.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **options,
    )
    helpers = (page_name, table_file, figure_file, readings, sections, spans, view_table, brief_charts)
    environment.globals.update(_WORDING, **{helper.__name__: helper for helper in helpers})
    environment.filters.update(
        thousands="{:,}".format,
        counted=counted,
        listed=listed,
        prose=prose,
        sentence=_sentence,
        sheets=sheets,
    )
    environment.tests["table"] = lambda exhibit: isinstance(exhibit, Table)
    environment.tests["long"] = lambda exhibit: isinstance(exhibit, Table) and len(exhibit.cells) > _LONG
    return environment


def _as_latex(value: object) -> Markup:
    """Escape a value. Marking the result as markup keeps Jinja from escaping it again, for HTML."""
    if isinstance(value, Markup):
        return value
    return Markup(f"{value:.2f}" if isinstance(value, float) else latex_text(str(value)))


def _prose(text: str, code: str, escape: Callable[[str], str]) -> Markup:
    """Escape a paragraph, and set what stands in backticks by the format `code`."""
    pieces = enumerate(re.split("`([^`]+)`", text))
    return Markup("".join(code % escape(piece) if index % 2 else escape(piece) for index, piece in pieces))


def _sentence(text: str) -> str:
    """Start with a capital, unless the first word is a symbol or a name in code, and end with a stop."""
    first = text.partition(" ")[0].rstrip(":,;")
    if first.isascii() and first.isalpha() and first.islower() and len(first) > 1:
        text = text[0].upper() + text[1:]
    return text if text.endswith((".", "!", "?")) else f"{text}."
