"""The fonts of figures, and breaking their English or Japanese text into lines."""

import re
import unicodedata

from matplotlib import font_manager

from hazard.cache import kept

_LATIN_FONT = "DejaVu Sans"
_JAPANESE_FONTS = (
    "Noto Sans CJK JP",
    "Noto Sans JP",
    "Hiragino Sans",
    "Yu Gothic",
    "Meiryo",
    "IPAexGothic",
    "IPAGothic",
)
# A Latin word with its space, or any one other character with the punctuation that must not begin a line.
_UNBREAKABLE = re.compile(r"[!-\u2fff]+ ?|.[、。）]?")


@kept
def fonts() -> list[str]:
    """The Latin font, and then a Japanese one if this machine has any."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    for name in _JAPANESE_FONTS:
        if name in installed:
            return [_LATIN_FONT, name]
    return [_LATIN_FONT]


def drawable_language(language: str) -> str:
    """The language, or English on a machine with no Japanese font."""
    return "en" if fonts() == [_LATIN_FONT] else language


def _columns_of(character: str) -> int:
    is_wide = unicodedata.east_asian_width(character) in ("W", "F")
    return 2 if is_wide else 1


def wrapped(text: str, columns: int) -> str:
    """Broken into lines, a Japanese character counting as two columns."""
    lines = [""]
    columns_used = 0
    for piece in _UNBREAKABLE.findall(text):
        width = sum(_columns_of(character) for character in piece)
        if columns_used + width > columns:
            lines.append("")
            columns_used = 0
        lines[-1] += piece
        columns_used += width
    return "\n".join(lines)
