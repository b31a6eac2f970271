"""JMA's intensity classes as they are observed: each is a span of instrumental intensity."""

import re

import numpy as np

from hazard.cache import kept
from hazard.io.tables.cells import clean_number
from hazard.messages import InputError, Message
from hazard.motion.intensity import CLASS_EDGES, CLASS_NAMES
from hazard.motion.threshold import Threshold

Span = tuple[float, float]
"""The instrumental intensity at which a class begins, and that at which the next one does."""

_EDGES = (-np.inf, *CLASS_EDGES, np.inf)
SPANS: dict[str, Span] = {name: (_EDGES[index], _EDGES[index + 1]) for index, name in enumerate(CLASS_NAMES)}
# Until October 1996, 5 and 6 were not divided.
SPANS["5"] = (SPANS["5-lower"][0], SPANS["5-upper"][1])
SPANS["6"] = (SPANS["6-lower"][0], SPANS["6-upper"][1])
SPANS["felt"] = (SPANS["1"][0], np.inf)

_OTHER_NAMES = {"a": "5-lower", "b": "5-upper", "c": "6-lower", "d": "6-upper", "有感": "felt"}
_HALVES = {"lower": "lower|weak|minus|弱|l|[-–—ー]", "upper": r"upper|strong|plus|強|u|\+"}
_INSTRUMENTAL = re.compile(r"i?(-?\d(?:[.,]\d+)?)")
_GREATEST_INTENSITY = 8.0


def _plain(text: str) -> str:
    return re.sub("^(震度|intensity|shindo)", "", clean_number(text[:40]))


@kept
def class_name(text: str) -> str | None:
    """The key of `SPANS` for 4, 5-lower, 5-, Lower 5, 震度５弱 and the like, or for JMA's letters A to D."""
    word = re.sub(r"[.,]0+$", "", _plain(text))
    for half, spellings in _HALVES.items():
        if match := re.fullmatch(f"([56])[-_]?(?:{spellings})|{half}-?([56])", word):
            return f"{match[1] or match[2]}-{half}"
    word = _OTHER_NAMES.get(word, word)
    return word if word in SPANS else None


def instrumental(text: str) -> float | None:
    """The number in 4.7 or I4.7, if it could be an intensity."""
    match = _INSTRUMENTAL.fullmatch(_plain(text))
    if not match:
        return None
    intensity = float(match[1].replace(",", "."))
    return intensity if intensity <= _GREATEST_INTENSITY else None


def parse_level(text: str) -> float:
    """The instrumental intensity from which a shake counts: where a class begins, or as given in `I4.2`."""
    name = class_name(text)
    intensity = instrumental(text)
    is_class = name is not None and name not in ("0", "felt") and "." not in text
    if name and is_class:
        return SPANS[name][0]
    if intensity is not None and CLASS_EDGES[0] <= intensity <= 7.5:
        return intensity
    raise InputError(
        "Observed shaking cannot be counted above {value!r}. Use a class such as 4 or 5-lower, "
        "or an intensity such as I4.2.",
        value=text[:40],
    )


def forecast_threshold(level: float) -> Threshold:
    """What a forecast must exceed to match. Elsewhere a class's name stands for its middle, which is too high here."""
    return Threshold.parse(f"I{level:g}")


def level_label(level: float) -> Message:
    if level in CLASS_EDGES:
        name = list(CLASS_NAMES.values())[CLASS_EDGES.index(level) + 1]
        return Message("intensity {name} or more", name=name)
    return Message("intensity {name} or more", name=f"{level:g}")
