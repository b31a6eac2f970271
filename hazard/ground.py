"""AVS30 over an area, to be looked up at any site."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from hazard.geodesy import Array, cartesian_km, wrap_lon
from hazard.messages import InputError, Message
from hazard.sites import AVS30_RANGE_M_S, Sites

MAX_PIXELS = 1_000_000_000
_WINDOW_PIXELS = 2048
MESH_PER_DEGREE = (320, 480)
"""Cells of the 250 m national mesh (JIS X 0410) to a degree of longitude and of latitude."""


class Ground(ABC):
    """A source of AVS30, as `hazard.io.read_ground` gives."""

    summary: Message

    @abstractmethod
    def avs30_at(self, lon: Array, lat: Array) -> Array:
        """AVS30 in m/s; NaN where it is not known."""

    def fill(self, sites: Sites) -> Sites:
        """The sites, with this ground wherever they have no AVS30 of their own and it has one."""
        return sites.with_ground(self.avs30_at(sites.lon, sites.lat))


class MeshGround(Ground):
    """Cells of the 250 m mesh, by column and row counted from 0°E and 0°N."""

    def __init__(self, column: Array, row: Array, avs30_m_s: Array) -> None:
        keys = row.astype(np.int64) << 20 | column
        order = np.argsort(keys)
        self._keys, self._avs30 = keys[order], avs30_m_s[order].astype(np.float32)
        self.summary = Message("{n:,} cells of 250 m, {range}.", n=len(keys), range=_range(avs30_m_s))

    def avs30_at(self, lon: Array, lat: Array) -> Array:
        # The nudge sends a point on a cell's edge, as the centres of coarser grids are, to its north-east.
        column, row = (
            np.floor(v * n + 1e-3).astype(np.int64) for v, n in zip((lon, lat), MESH_PER_DEGREE, strict=True)
        )
        keys = row << 20 | column
        found = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        return np.where(self._keys[found] == keys, self._avs30[found], np.nan)


class PointGround(Ground):
    """Scattered points. Each serves as far as twice their usual spacing, but 1 km at least and 10 km at most."""

    def __init__(self, lon: Array, lat: Array, avs30_m_s: Array) -> None:
        from scipy.spatial import KDTree  # slow to import

        _, place = np.unique(lon + 1j * lat, return_inverse=True)
        first = np.unique(place, return_index=True)[1]
        self._tree = KDTree(cartesian_km(lon[first], lat[first]))
        # Several values at one point count as their geometric mean; the last entry stands for "none near".
        self._avs30 = np.append(np.exp(np.bincount(place, np.log(avs30_m_s)) / np.bincount(place)), np.nan)
        spacing_km = self._tree.query(self._tree.data[:: len(first) // 5000 + 1], k=2)[0][:, 1]
        self._reach_km = float(np.clip(2 * np.median(spacing_km), 1, 10))
        self.summary = Message(
            "{n:,} points, {range}. Each site takes the nearest within {km:.2g} km.",
            n=len(first),
            range=_range(avs30_m_s),
            km=self._reach_km,
        )

    def avs30_at(self, lon: Array, lat: Array) -> Array:
        return self._avs30[self._tree.query(cartesian_km(lon, lat), distance_upper_bound=self._reach_km)[1]]


class RasterGround(Ground):
    """The first band of a GeoTIFF, kept packed and read a window at a time."""

    def __init__(self, geotiff: bytes, crs: Any = None) -> None:
        self._geotiff = geotiff
        with self._open() as raster:
            if raster.width * raster.height > MAX_PIXELS or np.prod(raster.block_shapes[0]) * raster.count > 1e8:
                raise InputError(
                    "The image has more than {most:,} pixels, or too large blocks. Crop it.", most=MAX_PIXELS
                )
            self._crs = crs or raster.crs
            if not self._crs or raster.transform.is_identity or raster.transform.is_degenerate:
                raise InputError("The image does not say where on Earth it is. Save it as a GeoTIFF with a CRS.")
            values = self._read(raster, out_shape=(min(raster.height, 500), min(raster.width, 500)))
            values = values[values > 0]
            if not values.size or not 50 <= np.median(values) <= AVS30_RANGE_M_S[1]:
                raise InputError("The image's first band does not hold AVS30 in m/s.")
            size = {"width": raster.width, "height": raster.height}
        self.summary = Message("An image of {width:,} × {height:,} pixels, {range}.", range=_range(values), **size)

    @contextmanager
    def _open(self) -> Iterator[Any]:
        import rasterio  # slow to import

        try:
            with (
                warnings.catch_warnings(action="ignore"),
                rasterio.MemoryFile(self._geotiff) as memory,
                memory.open(driver="GTiff") as raster,
            ):
                yield raster
        except InputError:
            raise
        except Exception:  # GDAL and PROJ raise all sorts on a damaged file
            raise InputError("The GeoTIFF is damaged. Export it again.") from None

    @staticmethod
    def _read(raster: Any, **where: Any) -> Array:
        values = raster.read(1, masked=True, **where).astype(float).filled(np.nan)
        return values * raster.scales[0] + raster.offsets[0]

    def avs30_at(self, lon: Array, lat: Array) -> Array:
        import pyproj

        found = np.full(len(lon), np.nan)
        with self._open() as raster, np.errstate(invalid="ignore"):
            crs = pyproj.CRS(self._crs)
            x, y = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(lon, lat)
            if crs.is_geographic:
                x = wrap_lon(x, (raster.bounds.left + raster.bounds.right) / 2)
            a, b, c, d, e, f = tuple(~raster.transform)[:6]
            column, row = np.floor([a * x + b * y + c, d * x + e * y + f])
            inside = np.flatnonzero((column >= 0) & (column < raster.width) & (row >= 0) & (row < raster.height))
            column, row = column[inside].astype(int), row[inside].astype(int)
            window = row // _WINDOW_PIXELS << 20 | column // _WINDOW_PIXELS
            for key in np.unique(window):
                c, r = column[window == key], row[window == key]
                values = self._read(raster, window=((r.min(), r.max() + 1), (c.min(), c.max() + 1)))
                found[inside[window == key]] = values[r - r.min(), c - c.min()]
        return np.where((found >= AVS30_RANGE_M_S[0]) & (found <= AVS30_RANGE_M_S[1]), found, np.nan)


def _range(avs30_m_s: Array) -> Message:
    return Message("AVS30 {low:.0f}–{high:.0f} m/s", low=avs30_m_s.min(), high=avs30_m_s.max())
