import json
import re
from string import Formatter

import pytest

from hazard import InputError, Window
from tests.translations import ROOT, templates


def fields(template):
    return {(name, spec, conversion) for _, name, spec, conversion in Formatter().parse(template) if name is not None}


@pytest.mark.parametrize("package", ["hazard", "dashboard"])
def test_every_message_has_its_japanese(package):
    japanese = json.loads((ROOT / package / "locale" / "ja.json").read_text(encoding="utf-8"))
    english = templates()[package]
    assert [text for text in english if text not in japanese] == [], "missing"
    assert [text for text in japanese if text not in english] == [], "no longer used"
    assert [text for text in english if fields(text) != fields(japanese[text])] == [], "other fields"
    wordy = [text for text in english if len(re.findall(r"\b[a-z]{3,}\b", re.sub(r"{.*?}", "", text))) > 1]
    assert [text for text in wordy if japanese[text].isascii()] == [], "left in English"


def test_values_inside_an_error_are_translated_too():
    with pytest.raises(InputError) as raised:
        Window(3, 1 / 24)
    assert "1時間" in raised.value.message.text("ja")
