"""What each format of depths is read into."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hazard.geodesy import Array
from hazard.io.contained import check_geotiff, open_geotiff
from hazard.io.geotiff import refuse_picture
from hazard.messages import InputError

MAX_CELLS = 30_000_000
UNEVEN_SHARE_OF_CELL = 0.05


@dataclass(frozen=True, eq=False)
class Raster:
    """`values` has a row for each `y` and a column for each `x`, which are cells' centres. NaN is no data."""

    x: Array
    y: Array
    values: Array
    crs: Any = None


def check_shape(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError("The grid has more than {most:,} cells. Crop it.", most=MAX_CELLS)
    if min(rows, columns) < 2:
        raise InputError("The grid needs two rows and two columns at least.")


def from_geotiff(data: bytes) -> Raster:
    check_geotiff(data)
    with open_geotiff(data) as image:
        refuse_picture(image)
        check_shape(image.height, image.width)
        if np.prod(image.block_shapes[0]) * image.count > 3 * MAX_CELLS:
            raise InputError("The image has more than {most:,} pixels, or too large blocks. Crop it.", most=MAX_CELLS)
        place = image.transform
        if place.is_identity or place.is_degenerate or place.b or place.d:
            raise InputError("The image does not say where on Earth it is. Save it as a GeoTIFF with a CRS.")
        values = image.read(1, masked=True, out_dtype="float32").filled(np.nan)
        x = place.c + place.a * (np.arange(image.width) + 0.5)
        y = place.f + place.e * (np.arange(image.height) + 0.5)
        return Raster(x, y, values * image.scales[0] + image.offsets[0], image.crs.to_wkt() if image.crs else None)
