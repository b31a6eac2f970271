"""Damage our own sample files at random, and check that a reader either reads or refuses them.

The tests run a few seeds. For a long run: uv run -m tests.io.fuzzing SECONDS
"""

import io
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
from functools import cache, partial
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import rasterio
import shapely

import hazard
from hazard import longterm, tsunami
from hazard.catalog import read_catalog
from hazard.catalog.felt.read import read_observations
from hazard.io import read_depths, read_ground, read_scenario, read_sites
from hazard.tsunami.read import EXAMPLES, read_unsimulated
from tests.io import made, made_depths

ODD = [
    b"",
    b"0",
    b"-0",
    b"-1",
    b"1e308",
    b"1e-320",
    b"nan",
    b"NaN",
    b"inf",
    b"null",
    b"true",
    b"[]",
    b"{}",
    b'"x"',
    b"90",
    b"180",
]
ODD += [
    b"360",
    b"-90",
    b"9" * 400,
    b"[" * 3000,
    b'"',
    b"\0",
    b"\xff",
    b"\n",
    b",",
    b"<a>" * 3000,
    b"\\ud800",
    "²".encode(),
]


def fault(file):
    hazard.hazard_map(read_scenario(file, top_km=5, dip=30).value, hazard.Sites(140, 35))


def ground(file):
    read_ground(file).value.avs30_at(np.array([139.76, 141.0]), np.array([35.68, 35.0]))


def long_term(file):
    longterm.longterm_curve(longterm.read_model(file).value, hazard.Sites(140, 35), levels=10)


def waves(file):
    tsunami.tsunami_curves(tsunami.read_model(file).value, 5)


FIELD = Path(__file__).parent / "data" / "field"
FIELD_FILES = {
    fault: "curved-margin.json two-geometries.xml kite.xml close-vertices.xml jshis-points.csv units-row.csv "
    "segment-magnitudes.csv",
    read_sites: "gsi-shelters.csv blank-position.csv icon-gif.kmz",
    read_catalog: "fnet.txt isc.csv jma-daily-list.txt jma-intensity-list.csv jma96-two-records.dat seconds.csv "
    "quakeml-no-preferred.xml",
}
BENT = [made.point(*at) for at in ((0, 0), (100, 0), (100, 60), (50, 30), (0, 60))]


@cache
def seeds():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for suffix in ("gpkg", "shp"):
            geopandas.GeoDataFrame({"dip": [30]}, geometry=[shapely.Polygon(made.RING)], crs=4326).to_file(
                folder / f"f.{suffix}"
            )
        geopandas.GeoDataFrame({"name": ["a"]}, geometry=[shapely.Point(139, 35)], crs=4326).to_file(folder / "p.gpkg")
        pd.read_csv(io.StringIO(made.SITES)).to_excel(folder / "s.xlsx")
        transform = rasterio.Affine(1, 0, 139, 0, -1, 36)
        with rasterio.open(folder / "g.tif", "w", "GTiff", 3, 3, 1, "EPSG:4326", transform, "float32") as raster:
            raster.write(np.full((3, 3), 300, "float32"), 1)
        files = {path.name: path.read_bytes() for path in sorted(folder.iterdir())}
    flat = [p[:2] for p in made.RING]
    texts = [
        *made.FAULTS.values(),
        *made.ORIGINS.values(),
        made.geojson("Polygon", [flat], {"strike": 200}),
        made.geojson("LineString", flat[:3]),
    ]
    return [
        *((fault, text.encode()) for text in texts),
        (fault, (Path(__file__).parent / "data" / "scenario-v1.json").read_bytes()),
        (fault, (Path(__file__).parent / "data" / "scenario-v2.json").read_bytes()),
        (fault, (Path(__file__).parent / "data" / "scenario-v3.json").read_bytes()),
        (fault, made.fsp_with_slip().encode()),
        (read_unsimulated, EXAMPLES["nankai"].read_bytes()),
        *((read_depths, data) for data in made_depths.FILES.values()),
        (fault, files["f.gpkg"]),
        (fault, {name: data for name, data in files.items() if name[0] == "f" and name != "f.gpkg"}),
        (fault, made.zipped({"doc.kml": made.KML})),
        (read_sites, made.SITES.encode("cp932")),
        (read_sites, made.SITES.encode("utf-16")),
        (read_sites, made.geojson("MultiPoint", flat, {"name": "a", "vs30": 300}).encode()),
        (read_sites, files["s.xlsx"]),
        *((read_catalog, text.encode()) for text in made.CATALOGS.values()),
        *((read_observations, text.encode()) for text in made.FELT.values()),
        (long_term, (Path(__file__).parents[1] / "longterm" / "data" / "mixed.toml").read_bytes()),
        *((waves, EXAMPLES[name].read_bytes()) for name in ("screening", "sanriku-shaking")),
        *((reader, (FIELD / name).read_bytes()) for reader, names in FIELD_FILES.items() for name in names.split()),
        (read_sites, files["p.gpkg"]),
        (read_sites, b"53394611\n533946114\n5339461132\n"),
        (partial(read_sites, columns={"lon": 2, "lat": "N"}), b"a;E;N\nb;139,5;35,5\nc;140;36\n"),
        (partial(read_sites, crs="EPSG:6677"), (FIELD / "plane-rectangular-xy.csv").read_bytes()),
        (partial(read_scenario, position="centre"), (FIELD / "subfault-centres.csv").read_bytes()),
        (read_catalog, b"date,time,lon,lat,mag\n40613,0.25,141,38,5\n11 Mar 2011,6:00 PM,141,38,5\n"),
        *((fault, made.geojson("Polygon", [ring]).encode()) for ring in (BENT, [point[:2] for point in BENT])),
        (ground, made.MESH.encode()),
        (ground, made.SITES.encode()),
        (ground, files["g.tif"]),
    ]


def damaged(data, chance):
    if isinstance(data, dict):
        name = chance.choice(list(data))
        return made.zipped(data | {name: damaged(data[name], chance)})
    for _ in range(chance.choice([1, 1, 2, 4])):
        tokens = list(re.finditer(rb'-?[\d.]+|"[^"]*"|\[[^\[\]]*\]|[^\n]+\n', data[:20_000]))
        numbers = list(re.finditer(rb"-?[\d.]+", data[:20_000]))
        at, way = chance.randrange(len(data) + 1), chance.random()
        if numbers and way < 0.6:
            token = chance.choice(chance.choice([tokens, numbers]))
            data = (
                data[: token.start()]
                + chance.choice([*ODD, *(chance.choice(numbers)[0] for _ in range(9))])
                + data[token.end() :]
            )
        elif way < 0.8:
            data = data[:at] + bytes([chance.randrange(256)]) + data[at + 1 :]
        else:
            data = data[:at] + chance.choice([b"", data[at + chance.randrange(40) :], data[at // 2 :]])
    return data


def attempt(seed):
    """Whether the damaged file was read. Anything but an `InputError`, warnings included, is raised."""
    chance = random.Random(seed)
    reader, data = chance.choice(seeds())
    try:
        with warnings.catch_warnings(action="error", category=RuntimeWarning):
            reader(("damaged", damaged(data, chance)))
    except hazard.InputError as error:
        error.message.text("ja").encode(errors="replace")
        return False
    return True


if __name__ == "__main__":
    until, seed, seen = time.monotonic() + float(sys.argv[1]), int(time.time()) * 1000, set()
    first = seed
    while (start := time.monotonic()) < until:
        seed += 1
        try:
            attempt(seed)
        except Exception as error:
            frame = [f for f in traceback.extract_tb(error.__traceback__) if "hazard" in f.filename][-1]
            if (place := (frame.filename, frame.lineno)) not in seen:
                seen.add(place)
                print(seed, *place, repr(error)[:120], flush=True)
        if time.monotonic() - start > 3:
            print(seed, "is slow", flush=True)
    print(f"{seed - first:,} files, {len(seen)} places that crashed")
