"""One cell of a table: a header, a number, an angle or a unit, as people type them."""

import math
import re
import unicodedata

from hazard.messages import InputError

MISSING = {"", "-", "--", "–", "—", "ー", "na", "n/a", "#n/a", "nan", "null", "none", "unknown", "不明", "不詳"}
HUGE = 1e18
NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?")
# Each unit's kind, and its size in the first of that kind.
UNITS = {
    "m": ("length", 1.0),
    "km": ("length", 1000.0),
    "cm": ("length", 0.01),
    "m/s": ("speed", 1.0),
    "km/s": ("speed", 1000.0),
    "cm/s": ("speed", 0.01),
    "kine": ("speed", 0.01),
    "cm/s2": ("acceleration", 1.0),
    "gal": ("acceleration", 1.0),
    "m/s2": ("acceleration", 100.0),
    "°": ("angle", 1.0),
    "deg": ("angle", 1.0),
    "度": ("angle", 1.0),
}
_OTHER_UNITS = {"°n", "°e", "degn", "dege", "degree", "degrees", "degrees_north", "degrees_east", "utc", "jst", "nm"}
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:{re.escape(mark)}\d{{3}})+") for mark in ",."}
_WITH_UNIT = re.compile(rf"([-+.,\d]+)({'|'.join(UNITS)})")
_ANGLE = re.compile(
    r"""(?P<before>[nsew]|北緯|南緯|東経|西経)? (?P<sign>-?) (?P<degrees>\d{1,3}(?:\.\d+)?) [°度]?
    (?: (?<=[°度]) (?P<minutes>\d\d?(?:\.\d+)?) ['′分]
        (?: (?P<seconds>\d\d?(?:\.\d+)?) (?:"|''|′′|秒) )?
    )? (?P<after>[nsew])?""",
    re.VERBOSE,
)


def header_key(text: str) -> str:
    """A header without case, width, spacing or a unit in brackets."""
    narrow = unicodedata.normalize("NFKC", text[:200]).lower()
    without_unit = re.sub(r"[(\[][^()\[\]]*[)\]]", "", narrow)
    return re.sub(r"[\W_]", "", without_unit)


def clean_number(text: str) -> str:
    """In lower case and ordinary digits, without spaces or the apostrophe that marks text in a spreadsheet."""
    narrow = unicodedata.normalize("NFKC", text).lower()
    plain = narrow.replace("−", "-").replace("’", "'")
    return re.sub(r"[\s\u200b\ufeff]", "", plain).removeprefix("'")


def is_unit(cell: str) -> bool:
    word = clean_number(cell[:40]).strip("()[]")
    return word in UNITS or word in _OTHER_UNITS


def is_number(cell: str) -> bool:
    """Whether a cell looks like a number or an angle, whatever the file's decimal mark."""
    text = clean_number(cell[:100]).replace(",", ".")
    return bool(NUMBER.fullmatch(text) or (_ANGLE.fullmatch(text) and not text[0].isascii()) or "°" in text[1:4])


def header_unit(header: str) -> str | None:
    """The key of `UNITS` that ends a header, as in `depth (km)`, `depth_km` or `pgv_cm_s`."""
    narrow = unicodedata.normalize("NFKC", header[:200]).lower().strip()
    words = re.split(r"[_\s(\[]", re.sub(r"_s$", "/s", narrow).rstrip(")] "))
    return words[-1] if len(words) > 1 and words[-1] in UNITS else None


def split_unit(cell: str) -> tuple[str, str | None]:
    """A cell's cleaned text, and apart from it the unit that follows its number, if any."""
    text = clean_number(cell[:100])
    match = _WITH_UNIT.fullmatch(text)
    return (match[1], match[2]) if match else (text, None)


def unit_factor(given: str | None, wanted: str | None) -> float | None:
    """What turns a number in one unit into another; None unless both are of one kind."""
    if given is None or wanted is None:
        return None
    given_kind, given_size = UNITS[given]
    wanted_kind, wanted_size = UNITS[wanted]
    return given_size / wanted_size if given_kind == wanted_kind else None


def decimal_mark_of(text: str, is_position: bool) -> str | None:
    """The decimal mark in a cleaned number, unless that could as well be marking thousands."""
    match = re.fullmatch(r"[-+]?\d*([.,])\d+", text)
    if match and (is_position or not _GROUPED[match[1]].fullmatch(text)):
        return match[1]
    return None


def not_a_number(header: str, cell: str) -> InputError:
    return InputError("{column} is {value!r}, which is not a number. Correct the cell.", column=header, value=cell[:40])


def parse_number(text: str, decimal_mark: str | None, is_position: bool, header: str) -> float | None:
    """The value of a cleaned cell: NaN if it is blank or says "unknown", and None if it is anything else."""
    if text in MISSING or "不明" in text:
        return math.nan
    thousands_mark = "." if decimal_mark == "," else ","
    whole_part = text.partition(decimal_mark or ".")[0]
    if not is_position and _GROUPED[thousands_mark].fullmatch(whole_part):
        if decimal_mark is None:
            raise InputError(
                "{column} is {value!r}, where the comma could mark thousands or decimals. Write it without one.",
                column=header,
                value=text,
            )
        text = text.replace(thousands_mark, "")
    text = text.replace(",", ".")
    if NUMBER.fullmatch(text):
        return float(text) if abs(float(text)) <= HUGE else None
    return _parse_angle(text) if is_position else None


def _parse_angle(text: str) -> float | None:
    match = _ANGLE.fullmatch(text)
    if not match:
        return None
    degrees = float(match["degrees"]) + float(match["minutes"] or 0) / 60 + float(match["seconds"] or 0) / 3600
    hemisphere = match["before"] or match["after"]
    is_negative = match["sign"] or hemisphere in ("s", "w", "南緯", "西経")
    return -degrees if is_negative else degrees
