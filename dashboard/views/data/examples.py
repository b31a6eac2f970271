"""For each upload, a template to fill in, and an example made from the shipped data."""

import io
import json
from collections.abc import Callable
from functools import partial

import pandas as pd
import shapely
import streamlit as st

from dashboard.text import language, tr
from hazard.io import write_csv
from hazard.site import Area, measured_stations, municipality_polygons, municipality_table

_KANAGAWA = Area("14")


def _csv(table: pd.DataFrame) -> bytes:
    stream = io.BytesIO()
    write_csv(table, stream)
    return stream.getvalue()


def _geojson(shapes: dict[str, shapely.Geometry]) -> bytes:
    features = []
    for name, shape in shapes.items():
        features.append({"type": "Feature", "properties": {"name": name}, "geometry": shape.__geo_interface__})
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()


def _towns(page_language: str) -> pd.DataFrame:
    towns = municipality_table().iloc[_KANAGAWA.rows]
    names = towns.name_ja if page_language == "ja" else towns.name
    return pd.DataFrame({"name": names, "lon": towns.lon, "lat": towns.lat})


def _sites(page_language: str, is_template: bool) -> bytes:
    offices = _towns(page_language)
    if is_template:
        offices = offices.head(1).assign(avs30="", observed_pgv="")
    return _csv(offices)


def _ground(_page_language: str, is_template: bool) -> bytes:
    measured = measured_stations()
    table = pd.DataFrame({"lon": measured.lon, "lat": measured.lat, "avs30": measured.avs30_m_s})
    return _csv(table.head(1) if is_template else table)


def _lines(page_language: str, is_template: bool) -> bytes:
    towns = _towns(page_language)
    if is_template:
        first_two = towns.head(2)
        return _geojson({"–".join(first_two.name): shapely.LineString(first_two[["lon", "lat"]].to_numpy())})
    return _geojson(
        {town.name: shapely.MultiPolygon(municipality_polygons()[town.Index]) for town in towns.itertuples()}
    )


FILES: dict[str, tuple[Callable[[str, bool], bytes], str, str]] = {
    "sites": (_sites, "sites-template.csv", "kanagawa-offices.csv"),
    "ground": (_ground, "ground-template.csv", "station-avs30.csv"),
    "lines": (_lines, "lines-template.geojson", "kanagawa-municipalities.geojson"),
}
"""For each upload: what makes its files, and the names of the template and of the example."""


def buttons(kind: str, example_label: str) -> None:
    make, template_name, example_name = FILES[kind]
    page_language = language()
    with st.container(horizontal=True):
        for label, name in ((tr("Template"), template_name), (example_label, example_name)):
            content = partial(make, page_language, name == template_name)
            st.download_button(
                label,
                content,
                name,
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
                key=name + page_language,
            )
