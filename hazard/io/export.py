"""Hazard maps as files. Each carries its scenario, window, threshold and model where its format has room."""

import json
import os
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from hazard.geodesy import Array
from hazard.io.output import replacing, significant, write_csv
from hazard.io.saved import to_document
from hazard.messages import InputError
from hazard.motion.choice import DEFAULT_GROUND_MOTION
from hazard.motion.model import GroundMotionModel
from hazard.motion.threshold import Threshold
from hazard.occurrence.choi import DEFAULT_MODEL
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.window import DEFAULT_WINDOW, Window
from hazard.planning.cautions import distance_cautions
from hazard.site.areas import AreaGrid
from hazard.site.grid import Grid
from hazard.site.sites import Sites
from hazard.source.scenario import Scenario

MAP_FORMATS = {".csv": "CSV", ".geojson": "GeoJSON", ".gpkg": "GeoPackage", ".tif": "GeoTIFF", ".png": "PNG"}
_OTHER_SUFFIXES = {".json": ".geojson", ".tiff": ".tif", ".txt": ".csv", "": ".csv"}
_STRIP_ROWS = 256


def map_format(path: str | os.PathLike[str], has_grid: bool) -> str:
    """The key of `MAP_FORMATS` that a file name asks for."""
    suffix = Path(path).suffix.lower()
    suffix = _OTHER_SUFFIXES.get(suffix, suffix)
    if suffix not in MAP_FORMATS:
        raise InputError(
            "A map cannot be written as {suffix}. Use one of: {known}.", suffix=suffix, known=", ".join(MAP_FORMATS)
        )
    if suffix == ".tif" and not has_grid:
        raise InputError("A GeoTIFF needs a grid, not a list of sites. Add --grid, or use another format.")
    return suffix


def provenance(
    scenario: Scenario,
    threshold: Threshold,
    window: Window,
    model: OccurrenceModel,
    ground_motion: GroundMotionModel,
    second_rupture: bool = False,
    chance: float | None = None,
) -> dict[str, str]:
    """What a map was made from, as a file's metadata."""
    metadata = {
        "scenario": json.dumps(to_document(replace(scenario, slip=None)), ensure_ascii=False),
        "threshold": threshold.name,
        "window_days": f"{window.start_days:.10g} {window.end_days:.10g}",
        "model": json.dumps(model.settings()),
        "ground_motion": ground_motion.name,
        "second_rupture": "included" if second_rupture else "left out",
    }
    return metadata if chance is None else metadata | {"chance": f"{chance:.10g}"}


def _write_layer(path: Path, table: pd.DataFrame, metadata: dict[str, str], suffix: str) -> None:
    """Points, as a GeoPackage or GeoJSON."""
    import geopandas  # slow to import

    rounded = {}
    for name in table.select_dtypes("float"):
        if name not in ("lon", "lat"):
            rounded[name] = significant(table[name])
    points = geopandas.points_from_xy(table.lon, table.lat)
    points[table.lon.isna().to_numpy()] = None
    layer = geopandas.GeoDataFrame(table.assign(**rounded), geometry=points, crs=4326)
    if suffix == ".gpkg":
        path.unlink()  # GDAL would try to add a layer to the empty file
        layer.to_file(path, driver="GPKG", layer="hazard", metadata=metadata)
    else:
        collection = {"type": "FeatureCollection", "metadata": metadata} | layer.to_geo_dict(drop_id=True)
        text = json.dumps(collection, ensure_ascii=False, separators=(",", ":"))
        path.write_text(text, encoding="utf-8")


def _write_band(raster: Any, band_number: int, values: Array, grid: Grid) -> None:
    """A strip at a time, since a national lattice is large and mostly sea."""
    rows, columns = grid.shape
    for top_row in range(0, rows, _STRIP_ROWS):
        end_row = min(top_row + _STRIP_ROWS, rows)
        first_cell = top_row * columns
        end_cell = end_row * columns
        first_site, end_site = np.searchsorted(grid.index, [first_cell, end_cell])
        cells_in_strip = grid.index[first_site:end_site] - first_cell

        strip = np.full((end_row - top_row, columns), np.nan, np.float32)
        strip.flat[cells_in_strip] = values[first_site:end_site]
        raster.write(strip, band_number, window=((top_row, end_row), (0, columns)))


def _write_geotiff(path: Path, table: pd.DataFrame, metadata: dict[str, str], grid: Grid) -> None:
    import rasterio  # slow to import

    if len(table) == 0:
        raise InputError("There is no land in the region, so there is nothing to write.")
    bands = list(table.select_dtypes("number").columns.drop(["lon", "lat"]))
    if "count" in bands:  # a viewer opens on the first band
        bands.remove("count")
        bands.insert(0, "count")

    west, south, east, north = grid.bounds
    rows, columns = grid.shape
    lon_step = (east - west) / columns
    lat_step = (south - north) / rows
    with rasterio.open(
        path,
        "w",
        driver="GTiff",
        width=columns,
        height=rows,
        count=len(bands),
        crs="EPSG:4326",
        transform=rasterio.Affine(lon_step, 0, west, 0, lat_step, north),
        dtype="float32",
        nodata=np.nan,
        compress="deflate",
        tiled=True,
        interleave="band",
    ) as raster:
        raster.update_tags(**metadata)
        for band_number, name in enumerate(bands, start=1):
            raster.set_band_description(band_number, name)
            _write_band(raster, band_number, table[name].to_numpy(np.float32), grid)


def write_table(path: str | os.PathLike[str], table: pd.DataFrame, metadata: dict[str, str], grid: Grid | None) -> None:
    """A table with `lon` and `lat`, in any of `MAP_FORMATS` but PNG."""
    suffix = map_format(path, grid is not None)
    metadata = metadata | {"software": f"Yoshin {version('yoshin')}"}
    if isinstance(grid, AreaGrid):
        metadata["area"] = f"{grid.area.code} {grid.area.name}"
    with replacing(path) as partial:
        if suffix == ".csv":
            with partial.open("wb") as stream:
                write_csv(table, stream)
        elif suffix == ".tif" and grid:
            _write_geotiff(partial, table, metadata, grid)
        else:
            _write_layer(partial, table, metadata, suffix)


def write_map(
    path: str | os.PathLike[str],
    table: pd.DataFrame,
    scenario: Scenario,
    threshold: str | float | Threshold = "mainshock",
    window: Window = DEFAULT_WINDOW,
    model: OccurrenceModel = DEFAULT_MODEL,
    *,
    grid: Grid | None = None,
    ground_motion: GroundMotionModel = DEFAULT_GROUND_MOTION,
    second_rupture: bool = False,
    chance: float | None = None,
) -> None:
    """Write what `hazard_map` gave for these arguments, in the format that the suffix names.

    The file is written whole or not at all. Every format but CSV records the scenario, threshold, window and models.

    Parameters
    ----------
    path : str or path
        Ending in ``.csv``, ``.geojson``, ``.gpkg``, ``.tif`` or ``.png``.
    table : pandas.DataFrame
        As `hazard_map` returned it.
    scenario, threshold, window, model
        As they were given to `hazard_map`. They are recorded, and nothing is calculated again.
    grid : Grid, optional
        The grid whose sites were used. A GeoTIFF needs it; a PNG draws points without it.
    ground_motion : GroundMotionModel, optional
        As it was given to `hazard_map`.
    second_rupture : bool, optional
        Likewise.
    chance : float, optional
        Likewise. A PNG then shows the intensity that has this chance.

    Raises
    ------
    InputError
        If the suffix is not known, a GeoTIFF has no grid, or the file cannot be written.

    Examples
    --------
    >>> import hazard, hazard.io, pathlib, tempfile
    >>> kanto = hazard.builtin_scenarios()["kanto-1923"]
    >>> table = hazard.hazard_map(kanto, hazard.Sites(139.55, 35.32), "5-lower")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "map.geojson")
    ...     hazard.io.write_map(path, table, kanto, "5-lower")
    ...     '"threshold":"5-lower"' in path.read_text(encoding="utf-8")
    True
    """
    threshold = Threshold.parse(threshold)
    metadata = provenance(scenario, threshold, window, model, ground_motion, second_rupture, chance)
    if map_format(path, grid is not None) != ".png":
        write_table(path, table, metadata, grid)
        return
    from hazard.report import figures, wording  # matplotlib is slow to import

    table = table.dropna(subset="lon")
    if chance is None:
        counts = table["count"].to_numpy()
        field = wording.count_field(
            scenario, threshold, window, counts, ground_motion=ground_motion, second_rupture=second_rupture, model=model
        )
    else:
        pgv_cm_s = table["pgv_at_chance"].to_numpy()
        field = wording.chance_field(scenario, chance, window, pgv_cm_s, False, ground_motion, second_rupture, model)
    sites = Sites(table.lon, table.lat)
    ground_note = wording.ground_of(table["avs30"].to_numpy())
    too_far = distance_cautions(scenario, sites, ground_motion)
    notes = wording.assumptions(scenario, model, ground_motion, [ground_note, *too_far])
    picture = figures.map_png(field, grid or sites, scenario, notes, metadata=metadata)
    with replacing(path) as partial:
        partial.write_bytes(picture)
