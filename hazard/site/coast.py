"""Points of the basemap's coastline, and how sites lie to it."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from hazard.cache import kept
from hazard.geodesy import KM_PER_DEGREE, Array, Bounds, cartesian_km, within, wrap_lon
from hazard.site.basemap import coast_points
from hazard.site.municipalities import municipality_names, municipality_shapes, municipality_table
from hazard.site.sites import Sites

_STEP_DEGREES = 0.004
_SAME_DEGREES = 1e-4
_ON_THE_COAST_KM = 0.3
_JAPAN = (122.0, 20.0, 154.5, 46.0)


class Coast:
    """That within some bounds, as points about 400 m apart."""

    def __init__(self, bounds: Bounds) -> None:
        from scipy.spatial import KDTree  # slow to import

        lon, lat = coast_points(bounds, _STEP_DEGREES).T
        is_inside = within(bounds, lon, lat)
        self.lon, self.lat = lon[is_inside], lat[is_inside]
        self._tree: Any = KDTree(cartesian_km(self.lon, self.lat), balanced_tree=False)

    def distance_km(self, lon: Array, lat: Array, most_km: float) -> Array:
        """Infinite beyond `most_km`."""
        distance_km, _ = self._tree.query(cartesian_km(lon, lat), distance_upper_bound=most_km)
        return distance_km

    def thinned(self, spacing_km: float) -> Sites:
        """One point in each square of this size."""
        step = spacing_km / KM_PER_DEGREE
        is_first = ~pd.Series(self.lon // step + 1j * (self.lat // step)).duplicated().to_numpy()
        return Sites(wrap_lon(self.lon[is_first]), self.lat[is_first])


coast_within = kept(Coast)


@kept
def shore_points() -> pd.DataFrame:
    """For each municipality that has a coast, the ``lon`` and ``lat`` of it nearest the office. Indexed by its row."""
    tree, rows = municipality_shapes()
    points, polygon = shapely.get_coordinates(tree.geometries, return_index=True)
    table = pd.DataFrame({"lon": points[:, 0], "lat": points[:, 1], "row": np.array(rows)[polygon]})
    table = table[np.isfinite(coast_within(_JAPAN).distance_km(points[:, 0], points[:, 1], _ON_THE_COAST_KM))]
    offices = municipality_table().iloc[table.row]
    line_km = cartesian_km(table.lon, table.lat) - cartesian_km(offices.lon, offices.lat)
    table = table.assign(from_office_km=np.linalg.norm(line_km, axis=1))
    nearest = table.loc[table.groupby("row").from_office_km.idxmin()]
    return nearest.set_index("row")[["lon", "lat"]].round(3)


def coastal_municipalities(language: str = "en") -> Sites:
    points = shore_points()
    return Sites(points.lon, points.lat, name=np.array(municipality_names(language))[points.index])


def shore_for(lon: float, lat: float) -> tuple[float, float]:
    """For a coastal municipality's office, its shore. Any other point stays as it is."""
    offices = municipality_table().iloc[shore_points().index]
    is_office = (np.abs(offices.lon - lon) < _SAME_DEGREES) & (np.abs(offices.lat - lat) < _SAME_DEGREES)
    if not is_office.any():
        return lon, lat
    shore = shore_points().loc[is_office.idxmax()]
    return float(shore.lon), float(shore.lat)
