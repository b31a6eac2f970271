"""Which column holds the names, when its header does not settle that."""

import re

from hazard.io.questions import Preview
from hazard.io.tables.cells import header_key, is_number

_CODE_HEADERS = ("code", "id")
_LOOSE_HEADERS = ("市町村名", "city", "place", "site", "station", "地点")  # they may hold a code, or a whole district


def is_namelike(header: str) -> bool:
    return header_key(header).endswith(("name", "名", "名称", "名前"))


def is_word(text: str) -> bool:
    """Not a number, a long code or a mere mark."""
    has_letter = any(character.isalpha() for character in text)
    return has_letter and not is_number(text) and not re.search(r"\d{5}", text)


def values_at(preview: Preview, position: int) -> list[str]:
    return [row[position] for row in preview.rows if row[position]]


def _hold_names(preview: Preview, position: int) -> bool:
    """Words that differ from row to row. Under a header such as "…name", a few may look like numbers."""
    values = values_at(preview, position)
    words = [value for value in values if is_word(value)]
    may_hold_others = is_namelike(preview.headers[position])
    return (may_hold_others or words == values) and len(set(words)) > len(values) / 2


def likely_names(preview: Preview) -> int | None:
    """The first spare column that could hold names; or the most varied such that is headed "…name"."""
    spare = [position for position in range(len(preview.headers)) if position not in preview.found.values()]
    candidates = [position for position in spare if _hold_names(preview, position)]
    headed = [position for position in candidates if is_namelike(preview.headers[position])]
    if headed:
        return max(headed, key=lambda position: len(set(values_at(preview, position))))
    return next(iter(candidates), None)


def is_makeshift(preview: Preview) -> bool:
    """Whether the column that was recognised as the names' holds codes, or what many rows share."""
    position = preview.found["name"]
    header = header_key(preview.headers[position])
    if header in _LOOSE_HEADERS:
        return not _hold_names(preview, position)
    return header in _CODE_HEADERS
