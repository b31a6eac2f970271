"""What to call each line or area of a layer."""

from hazard.io.layers.features import Feature
from hazard.io.opening import OpenFile
from hazard.io.tables.names import is_namelike, is_word
from hazard.messages import Message

_MOST_CHARACTERS = 60
_MOST_ATTRIBUTES = 200
_FEATURES_TO_JUDGE_BY = 200
# 国土数値情報 numbers its attributes. These hold names, and the first that is filled is the nearest.
_NUMBERED_NAMES = (
    "N02_005",  # a station
    "N02_003",  # a railway line
    "N03_005",  # a ward
    "N03_004",  # a municipality
    "N03_001",  # a prefecture
    "N06_007",  # an expressway
    "W05_004",  # a river
)


def _text(feature: Feature, key: str) -> str:
    value = feature.properties.get(key)
    is_plain = isinstance(value, str | int | float)
    return str(value).strip()[:_MOST_CHARACTERS] if is_plain else ""


def _stated_name(feature: Feature) -> str:
    """The first attribute whose key says that it is a name."""
    keys = [key for key in feature.properties if is_namelike(key)]
    keys += _NUMBERED_NAMES
    texts = (_text(feature, key) for key in keys)
    return next(filter(None, texts), "")


def _most_varied_words(features: list[Feature]) -> str | None:
    """The key of the attribute that best tells the features apart in words, if any is of words."""
    variety = {}
    for key in list(features[0].properties)[:_MOST_ATTRIBUTES]:
        texts = {_text(feature, key) for feature in features[:_FEATURES_TO_JUDGE_BY]} - {""}
        if len(texts) > 1 and all(map(is_word, texts)):
            variety[key] = len(texts)
    return max(variety, key=lambda key: variety[key], default=None)


def labels(opened: OpenFile, features: list[Feature]) -> list[str]:
    stated = [_stated_name(feature) for feature in features]
    key = None if any(stated) else _most_varied_words(features)
    if key is None:
        return stated
    opened.note(Message("Names were taken from the column {column!r}.", column=key[:100]))
    return [_text(feature, key) for feature in features]
