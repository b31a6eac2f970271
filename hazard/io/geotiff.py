"""Ground from a GeoTIFF."""

from typing import Any

import numpy as np

from hazard.geodesy import KM_PER_DEGREE, Array, wrap_lon
from hazard.io.contained import check_geotiff, open_geotiff, parse_crs, reproject
from hazard.messages import InputError, Message
from hazard.site.ground import Ground, avs30_range
from hazard.site.sites import AVS30_RANGE_M_S

MAX_PIXELS = 1_000_000_000
_MOST_BLOCK_VALUES = 100_000_000
_WINDOW_PIXELS = 2048
_GLANCE_PIXELS = 500
_LEAST_USUAL_AVS30_M_S = 50


def is_tiff(data: bytes) -> bool:
    return data.startswith((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"))


def refuse_picture(raster: Any) -> None:
    """A coloured map has a position too, and its first band would pass for values."""
    first_band = raster.colorinterp[0].name
    is_bytes = raster.dtypes[0] == "uint8"
    if first_band == "red" or (is_bytes and (first_band == "palette" or raster.count >= 3)):
        raise InputError(
            "This GeoTIFF is a picture: it holds colours, not values. Use the grid that it was drawn from."
        )


def _first_band(raster: Any, **where: Any) -> Array:
    stored = raster.read(1, masked=True, **where)
    values = stored.astype(float).filled(np.nan)
    return values * raster.scales[0] + raster.offsets[0]


class RasterGround(Ground):
    """The first band of a GeoTIFF, kept packed and read a window at a time."""

    def __init__(self, geotiff: bytes, crs: Any = None) -> None:
        check_geotiff(geotiff)
        self.geotiff = geotiff
        self.given_crs = crs
        with open_geotiff(geotiff) as raster:
            refuse_picture(raster)
            width, height = raster.width, raster.height
            block_values = np.prod(raster.block_shapes[0]) * raster.count
            if width * height > MAX_PIXELS or block_values > _MOST_BLOCK_VALUES:
                raise InputError(
                    "The image has more than {most:,} pixels, or too large blocks. Crop it.", most=MAX_PIXELS
                )
            if not (crs or raster.crs) or raster.transform.is_identity or raster.transform.is_degenerate:
                raise InputError("The image does not say where on Earth it is. Save it as a GeoTIFF with a CRS.")
            self._crs = parse_crs(crs or raster.crs.to_wkt())
            self.spacing_km = self._pixel_height_km(raster)
            glance = _first_band(raster, out_shape=(min(height, _GLANCE_PIXELS), min(width, _GLANCE_PIXELS)))
        glance = glance[glance > 0]
        if not glance.size or not _LEAST_USUAL_AVS30_M_S <= np.median(glance) <= AVS30_RANGE_M_S[1]:
            raise InputError("The image's first band does not hold AVS30 in m/s.")
        self.summary = Message(
            "An image of {width:,} × {height:,} pixels, {range}.", width=width, height=height, range=avs30_range(glance)
        )

    def _pixel_height_km(self, raster: Any) -> float:
        _, height = raster.res
        if self._crs.is_geographic:
            return height * KM_PER_DEGREE
        metres_per_unit = self._crs.axis_info[0].unit_conversion_factor
        return height * metres_per_unit / 1000

    def _pixels(self, raster: Any, lon: Array, lat: Array) -> tuple[Array, Array]:
        """The row and column of each point, which may lie outside the image."""
        x, y = reproject(lon, lat, 4326, self._crs)
        if self._crs.is_geographic:
            x = wrap_lon(x, around=(raster.bounds.left + raster.bounds.right) / 2)
        to_pixels = ~raster.transform
        column = to_pixels.a * x + to_pixels.b * y + to_pixels.c
        row = to_pixels.d * x + to_pixels.e * y + to_pixels.f
        return np.floor(row), np.floor(column)

    def avs30_at(self, lon: Array, lat: Array) -> Array:
        found = np.full(len(lon), np.nan)
        with open_geotiff(self.geotiff) as raster, np.errstate(invalid="ignore"):
            row, column = self._pixels(raster, lon, lat)
            inside = np.flatnonzero((column >= 0) & (column < raster.width) & (row >= 0) & (row < raster.height))
            row = row[inside].astype(int)
            column = column[inside].astype(int)
            windows_across = raster.width // _WINDOW_PIXELS + 1
            window = (row // _WINDOW_PIXELS) * windows_across + column // _WINDOW_PIXELS
            for number in np.unique(window):
                here = window == number
                top, left = row[here].min(), column[here].min()
                values = _first_band(raster, window=((top, row[here].max() + 1), (left, column[here].max() + 1)))
                found[inside[here]] = values[row[here] - top, column[here] - left]
        low, high = AVS30_RANGE_M_S
        return np.where((found >= low) & (found <= high), found, np.nan)
