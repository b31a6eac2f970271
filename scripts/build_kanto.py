"""Build data/kanto-longterm.toml. Run: uv run --with pip scripts/build_kanto.py"""

import json
from collections.abc import Iterator
from dataclasses import astuple

import _usgs
import numpy as np
import shapely

from hazard.catalog.decluster import mainshock_of
from hazard.geodesy import within
from hazard.learning.estimators import b_value
from hazard.longterm.read import KANTO_PATH
from hazard.longterm.sources import LEAST_WITH_AFTERSHOCKS
from hazard.source import editing as planes

LONS, LATS = np.array([137.5, 139.0, 140.0, 141.0, 142.5]), np.array([33.5, 35.0, 36.0, 37.8])
BOUNDS = (LONS[0], LATS[0], LONS[-1], LATS[-1])
FIRST_YEAR, LAST_YEAR, LEAST = 1973, 2010, 5.0
LAYERS = {"crustal": (-5, 25), "interplate": (25, 60), "intraslab": (60, 200)}
# log A = a + b·M for crustal faults, from Thingbaijam et al. (2017).
AREA_LAWS = {"Reverse": (-4.362, 1.049), "Dextral": (-3.486, 0.942), "Sinistral": (-3.486, 0.942)}
RIGIDITY_PA = 3e10

HEADER = """# A TEACHING MODEL of Kanto, not the national hazard model. Built by scripts/build_kanto.py.
# Each source's `origin` says where its numbers come from. The active faults derive from the
# GEM Global Active Faults database (Styron & Pagani 2020), so this file is under CC BY-SA 4.0.
format = "yoshin-longterm"
version = 1
name = "Kanto"
region = [138.3, 34.6, 141.0, 37.2]

[[sources]]
name = "Sagami Trough"
kind = "plate-boundary"
scenario = "kanto-1923"
recurrence = "lognormal"
mean_years = 220
alpha = 0.3
last_event = 1923-09-01
origin = "Interval and distribution: Fukuoka et al. Spread: the middle of JSCE's (2011) 0.2, 0.3 and 0.4."

[[sources]]
name = "Nankai Trough"
kind = "plate-boundary"
scenario = "tokai-tonankai"
recurrence = "bpt"
mean_years = 157.8
alpha = 0.367
last_event = 1944-12-07
origin = "JSCE (2011), figure 3.1-3. Dated from 1944 by this project, though its eastern plane last broke in 1854."

[[sources]]
name = "Active period"
kind = "active-period"
polygon = [[139.0, 35.0], [140.6, 35.0], [140.6, 36.3], [139.0, 36.3]]
depth_km = 25
setting = "interplate"
origin = "Number and magnitude: Fukuoka et al., equation 1. The outline, depth and setting are this project's."
"""


def areas() -> Iterator[dict]:
    usgs = _usgs.catalog()
    events = usgs[
        usgs.time.dt.year.between(FIRST_YEAR, LAST_YEAR)
        & (usgs.magnitude >= LEAST)
        & within((130, 28, 150, 45), usgs.lon, usgs.lat)
    ]
    events = events[
        (mainshock_of(events, LEAST_WITH_AFTERSHOCKS) == np.arange(len(events)))
        & within(BOUNDS, events.lon, events.lat)
    ]
    for setting, (top, bottom) in LAYERS.items():
        layer = events[events.depth_km.between(top, bottom, inclusive="right")]
        b, most = b_value(layer.magnitude.to_numpy(), LEAST, 0.1).value, round(layer.magnitude.max() + 0.3, 1)
        boxes = layer.groupby([np.digitize(layer.lon, LONS[1:-1]), np.digitize(layer.lat, LATS[1:-1])])
        for (i, j), inside in boxes:
            yield {
                "name": f"{setting.capitalize()} {LONS[i]:g}E {LATS[j]:g}N",
                "kind": "area",
                "setting": setting,
                "polygon": [[LONS[i + di], LATS[j + dj]] for di, dj in ((0, 0), (1, 0), (1, 1), (0, 1))],
                "depth_km": max(round(inside.depth_km.median()), 10),
                "rate_per_year": round(len(inside) / (LAST_YEAR + 1 - FIRST_YEAR), 4),
                "b": round(b, 2),
                "magnitudes": [LEAST - 0.05, round(most + 0.05, 2)],
                "origin": f"{len(inside)} USGS mainshocks, {FIRST_YEAR}-{LAST_YEAR}; b from {len(layer)}.",
            }


def _first(text: str | None) -> float:
    """The preferred value of GEM's "(value, least, most)"; 0 if there is none."""
    return abs(float(text.strip("()").split(",")[0] or 0)) if text and text != "None" else 0.0


def faults() -> Iterator[dict]:
    for feature in _usgs.faults():
        known, trace = feature["properties"], shapely.get_coordinates(shapely.geometry.shape(feature["geometry"]))
        dip = _first(known.get("average_dip")) if known.get("catalog_name") == "GEM Faulted Earth" else 0
        if not dip or known.get("slip_type") not in AREA_LAWS or not within(BOUNDS, *trace.T).any():
            continue
        dip_slip = _first(known.get("vert_sep_rate")) / np.sin(np.radians(dip))
        slip_mm = _first(known.get("net_slip_rate")) or float(np.hypot(dip_slip, _first(known.get("strike_slip_rate"))))
        top, bottom = _first(known["upper_seis_depth"]), _first(known["lower_seis_depth"])
        plane = planes.from_top_edge(
            tuple(trace[0]), tuple(trace[-1]), top, dip, (bottom - top) / np.sin(np.radians(dip))
        )
        if not slip_mm or plane.length_km < 10:
            continue
        if known.get("dip_dir") and np.cos(np.radians(plane.strike + 90 - float(known["dip_dir"]))) < 0:
            plane = planes.flipped(plane)
        a, b = AREA_LAWS[known["slip_type"]]
        magnitude = round((np.log10(plane.area_km2) - a) / b, 1)
        moment_a_year = RIGIDITY_PA * plane.area_km2 * 1e6 * slip_mm / 1000
        yield {
            "name": f"{known['name']} ({known['catalog_id'].removeprefix('GFE_')})",
            "kind": "active-fault",
            "planes": [astuple(planes.rounded(plane))],
            "magnitude": magnitude,
            "mean_years": float(f"{10 ** (1.5 * magnitude + 9.1) / moment_a_year:.2g}"),
            "origin": f"GEM's trace, dip, depths and slip of {slip_mm:.2g} mm a year.",
        }


if __name__ == "__main__":
    sources = [
        "\n[[sources]]\n" + "".join(f"{k} = {json.dumps(v)}\n" for k, v in s.items()) for s in (*areas(), *faults())
    ]
    KANTO_PATH.write_text(HEADER + "".join(sources), encoding="utf-8")
