"""Choosing the area to which a download is limited."""

import streamlit as st

from dashboard.state import settings
from dashboard.text import Text, language, tr, worded
from hazard.messages import Message
from hazard.site import Area, municipality_area, municipality_at


def choose(where: settings.Point | None, label: str, prefecture: str = "") -> Area | None:
    """The site's municipality, its prefecture or the one given, or None for the whole region."""
    areas = [Area(prefecture)] if prefecture else []
    row = municipality_at(*where) if where else None
    if row is not None:
        town = municipality_area(row)
        areas = [town, *areas, Area(town.code[:2])]
    names: dict[str, Message] = {"": Text("The whole region")} | {area.code: area.name for area in areas}
    explained = tr("To be offered a municipality and its prefecture, search for it or click it on the map.")
    code = st.selectbox(label, **worded(names), help=explained, key=f"area-{label}-{language()}-{list(names)}")
    return Area(code) if code else None
