"""JSON and XML, parsed safely, with errors that say where they broke."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from hazard.io.source import MB, Source
from hazard.messages import InputError

MAX_DOCUMENT_MB = 100


def syntax(source: Source) -> str | None:
    """`json` or `xml`, if the text begins like one."""
    return {"{": "json", "<": "xml"}.get(source.head().lstrip()[:1])


def _text(source: Source) -> str:
    if len(source.data) > MAX_DOCUMENT_MB * MB:
        raise InputError("The file is larger than the limit of {mb:,} MB for its kind.", mb=MAX_DOCUMENT_MB)
    return source.text().lstrip()


def parse_json(source: Source) -> Any:
    text = _text(source)
    try:
        return json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        raise InputError("The JSON is broken or cut short at line {n}.", n=getattr(error, "lineno", 1)) from None


def parse_xml(source: Source) -> Element:
    """The root, with tags in lower case and without namespaces."""
    text = re.sub(r"^<\?xml[^>]*>", "", _text(source))
    try:
        root = ElementTree.fromstring(text)
    except DefusedXmlException:
        raise InputError("The XML defines entities, which could expand without limit. Remove its DOCTYPE.") from None
    except ParseError as error:
        raise InputError("The XML is broken or cut short at line {n}.", n=error.position[0]) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2].lower()
    return root


@contextmanager
def expecting(format_name: str) -> Iterator[None]:
    """While picking a document apart: a missing or ill-shaped part is the file's fault, not a crash."""
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, RecursionError, StopIteration):
        raise InputError(
            "Part of this {format} file is missing or is not as the format has it.", format=format_name
        ) from None
