import numpy as np
import pytest
from rasterio import Affine, features

from hazard.site.basemap import sea, sea_cells


@pytest.mark.parametrize(
    ("west", "north", "lon_step", "lat_step"),
    [
        (130, 37, 1 / 32, 1 / 48),
        (136, 37, 1 / 40, 1 / 60),
        (176, -14, 0.03, 0.02),
        (-76, -42, 0.02, 0.03),
        (5, 25, 0.01, 0.01),
    ],
    ids=["Japan", "centres on the coast", "across 180°", "fjords", "no sea"],
)
def test_the_sea_is_where_gdal_paints_it(west, north, lon_step, lat_step):
    rows, columns = 240, 300
    bounds = (west, north - rows * lat_step, west + columns * lon_step, north)
    painted = np.zeros((rows, columns), np.uint8)
    if polygons := sea(bounds):
        features.rasterize(polygons, out=painted, transform=Affine(lon_step, 0, west, 0, -lat_step, north))
    assert np.array_equal(sea_cells(bounds, lon_step, lat_step), painted)
