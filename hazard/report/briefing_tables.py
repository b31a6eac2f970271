"""The briefing's tables, of municipalities and of the user's own sites, as HTML."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

import pandas as pd

from hazard.forecast.question import Question
from hazard.messages import Message
from hazard.motion.intensity import CLASS_NAMES
from hazard.report import wording
from hazard.report.scales import count_text

_MOST_NAME_CHARACTERS = 32
_RANK = Message("Rank")
_MAINSHOCK = Message("Mainshock intensity")
_NUMBER = Message("Expected number")
_CHANCE = Message("Chance of one or more")
_START = Message("Earliest start")


def _table(headings: Sequence[Message], rows: Iterable[Sequence[Any]], language: str) -> str:
    def row_html(cells: Sequence[Any], tag: str) -> str:
        texts = [cell.text(language) if isinstance(cell, Message) else str(cell) for cell in cells]
        return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts) + "</tr>"

    body = "".join(row_html(cells, "td") for cells in rows)
    return f"<table>{row_html(headings, 'th')}{body}</table>"


def _results(place: dict[Any, Any], question: Question) -> list[Any]:
    return [
        CLASS_NAMES[place["mainshock_intensity"]],
        count_text(place["count_plus_sigma" if question.plus_sigma else "count"]),
        *([wording.town_range(place)] if "count_least" in place else []),
        wording.town_chance(place, question.plus_sigma),
        wording.town_start(place, question.scenario.origin_time),
    ]


def towns_table(ranking: pd.DataFrame, question: Question, language: str) -> str:
    headings = [_RANK, Message("Municipality"), Message("Prefecture"), _MAINSHOCK, _NUMBER, _CHANCE, _START]
    if "count_least" in ranking:
        headings.insert(headings.index(_CHANCE), Message("Range"))
    rows = []
    for town in ranking.to_dict("records"):
        rows.append([town["rank"], town["name"], town["prefecture"], *_results(town, question)])
    return _table(headings, rows, language)


def sites_table(ranking: pd.DataFrame, question: Question, language: str) -> str:
    headings = [_RANK, Message("Name"), Message("AVS30 (m/s)"), _MAINSHOCK, _NUMBER, _CHANCE, _START]
    rows = []
    for site in ranking.to_dict("records"):
        name = site["name"] or wording.position(site["lon"], site["lat"])
        if len(name) > _MOST_NAME_CHARACTERS:
            name = name[: _MOST_NAME_CHARACTERS - 1] + "…"
        rows.append([site["rank"], name, f"{site['avs30']:.0f}", *_results(site, question)])
    return _table(headings, rows, language)
