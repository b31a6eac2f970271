"""Download buttons. A file is made only when its button is pressed, on a thread that cannot see the settings."""

import io
import re
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Literal

import pandas as pd
import streamlit as st

from dashboard.state import compute, models, own_data, settings, shaking
from dashboard.text import language, small, tr
from dashboard.widgets import aftershock_map, area, site_panel
from hazard import Grid, Scenario, Sites
from hazard.calc.maps_and_curves import curve_table, map_table, with_chance_columns
from hazard.io.export import MAP_FORMATS, provenance, write_table
from hazard.io.output import write_csv
from hazard.messages import Message
from hazard.motion.threshold import Threshold
from hazard.report.scales import Field
from hazard.site.areas import area_grid
from hazard.site.grid import fine_spacings_km
from hazard.site.sites import as_listed

_MOST_FEATURES = 300_000  # more would take minutes as GeoJSON or GeoPackage
_area_grid = compute.shared(area_grid)


def file_stem(*parts: str) -> str:
    """The parts joined into a name that is safe for a file."""
    safe_parts = []
    for part in parts:
        safe_part = re.sub(r"[^\w.-]+", "-", part).strip("-.")
        safe_parts.append(safe_part or "yoshin")
    return "_".join(safe_parts)


def hazard_stem(scenario: Scenario, threshold: Threshold) -> str:
    """A CSV has no room for what it is of, so its name says."""
    window = settings.format_window(settings.WINDOW.get()).replace("_", "-")
    model_settings = models.current().settings()
    model_name = model_settings.get("occurrence") or model_settings["time_model"]
    stem = file_stem(scenario.name, f"M{scenario.magnitude:g}", threshold.name, window, model_name)
    if settings.second_rupture(scenario):
        stem = file_stem(stem, "second-rupture")
    if settings.GROUND_MOTION.get() == settings.GROUND_MOTION.default:
        return stem
    return file_stem(stem, settings.GROUND_MOTION.get())


def button(label: str, file_name: str, make: Callable[[], bytes | str], primary: bool = False) -> None:
    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    st.download_button(label, make, file_name, on_click="ignore", type=kind, key=f"download-{label}-{language()}")


def csv_button(label: str, stem: str, table: Callable[[], pd.DataFrame]) -> None:
    def make() -> bytes:
        stream = io.BytesIO()
        write_csv(table(), stream)
        return stream.getvalue()

    button(label, f"{stem}.csv", make)


def map_buttons(
    stem: str,
    table: Callable[[], pd.DataFrame],
    metadata: dict[str, str],
    grid: Grid,
    field: Field,
    scenario: Scenario | None,
    notes: list[Message],
) -> None:
    """A button for each format."""
    page_language = language()
    drawings = tuple(own_data.drawings())

    def make(suffix: str) -> bytes:
        if suffix == ".png":
            from hazard.report.figures import map_png  # matplotlib is slow to import

            return map_png(field, grid, scenario, notes, language=page_language, metadata=metadata, drawings=drawings)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"map{suffix}")
            write_table(path, table(), metadata, grid)
            return path.read_bytes()

    with st.container(horizontal=True, gap="xsmall"):
        if len(grid.sites):
            for suffix, format_name in MAP_FORMATS.items():
                if len(grid.sites) <= _MOST_FEATURES or suffix not in (".geojson", ".gpkg"):
                    button(format_name, stem + suffix, partial(make, suffix))


def table_maker(scenario: Scenario, bare: Sites) -> Callable[[], pd.DataFrame]:
    """What `yoshin map` would write for these sites and the current settings."""
    sites = own_data.grounded(bare)
    threshold = settings.threshold()
    window = settings.WINDOW.get()
    model = models.current()
    predictive = settings.predictive()
    ground_motion = settings.ground_motion()
    second_rupture = settings.second_rupture(scenario)
    chance = settings.chance()

    def make() -> pd.DataFrame:
        exceedance = compute.exceedance(scenario, sites, threshold, ground_motion, second_rupture, model)
        counts = compute.counts(exceedance, window, model)
        table = map_table(sites, exceedance.mainshock, exceedance.level, counts)
        if predictive:
            table["predictive_probability"] = exceedance.predictive_probability(window, model)
        if chance:
            asked = (chance, scenario, bare, sites, window, model, ground_motion, second_rupture)
            table = with_chance_columns(table, compute.pgv_at_chance(*asked, plus_sigma=False))
        return as_listed(table, bare)

    return make


def _curve_button(scenario: Scenario, where: settings.Point, map_stem: str) -> None:
    curve = shaking.curve(scenario, site_panel.sites(where))
    window = settings.WINDOW.get()
    model = models.current()

    def table() -> pd.DataFrame:
        return curve_table(curve.level, curve.counts(window, model))

    lon, lat = where
    stem = file_stem(map_stem, settings.MEASURE.get(), f"{lon:g}", f"{lat:g}")
    csv_button(tr("The site's curve (CSV)"), stem, table)


def hazard_downloads(scenario: Scenario, field: Field, where: settings.Point | None) -> None:
    """A fold with the map in every format, and the chosen site's curve."""
    fold = st.expander(tr("Download"), key="download-fold", on_change="rerun")
    if not fold.open:
        return
    grid = shaking.grid(scenario)
    stem = hazard_stem(scenario, settings.threshold())
    if settings.chance():
        stem = file_stem(stem, f"{settings.CHANCE_PERCENT.get():g}pc")
    with fold:
        small(tr("The map, as data or as a finished picture"))
        chosen = area.choose(where, tr("Area"))
        if chosen is not None:
            grid = _area_grid(chosen, None, fine_spacings_km(own_data.grounding().ground)[0])
            field = aftershock_map.field(scenario, grid.sites)
            stem = file_stem(stem, chosen.code)
        table = table_maker(scenario, grid.sites)
        metadata = provenance(
            scenario,
            settings.threshold(),
            settings.WINDOW.get(),
            models.current(),
            settings.ground_motion(),
            settings.second_rupture(scenario),
            settings.chance(),
        )
        notes = aftershock_map.assumptions(scenario, grid)
        map_buttons(stem, table, metadata, grid, field, scenario, notes)
        if where:
            _curve_button(scenario, where, stem)
        st.page_link(st.session_state["pages"]["places"], label=tr("Rank places and get a briefing →"))
