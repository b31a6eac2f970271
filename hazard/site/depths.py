"""The depth of the sea, on a lattice of longitude and latitude."""

from dataclasses import dataclass, replace

import numpy as np

from hazard._resources import DATA_DIR
from hazard.cache import kept
from hazard.geodesy import KM_PER_DEGREE, Array, Bounds, wrap_lon
from hazard.messages import Message

_WHOLE_TURN_SLACK = 1.5  # in cells


@dataclass(frozen=True, eq=False)
class Depths:
    """`depth_m` is positive at sea, with its south row first. `west` and `south` are the centre of its first cell."""

    west: float
    south: float
    lon_step: float
    lat_step: float
    depth_m: Array

    @property
    def lon(self) -> Array:
        return self.west + self.lon_step * np.arange(self.depth_m.shape[1])

    @property
    def lat(self) -> Array:
        return self.south + self.lat_step * np.arange(self.depth_m.shape[0])

    @property
    def bounds(self) -> Bounds:
        """Of the cells' edges."""
        rows, columns = self.depth_m.shape
        west, south = self.west - self.lon_step / 2, self.south - self.lat_step / 2
        return west, south, west + columns * self.lon_step, south + rows * self.lat_step

    @property
    def spacing_km(self) -> float:
        return self.lat_step * KM_PER_DEGREE

    @property
    def summary(self) -> Message:
        west, south, east, north = self.bounds
        return Message(
            "Depths every {km:.2g} km, at longitudes {west:.1f} to {east:.1f}, latitudes {south:.1f} to {north:.1f}.",
            km=self.spacing_km,
            west=west,
            east=east,
            south=south,
            north=north,
        )

    def position(self, lon: Array, lat: Array) -> tuple[Array, Array]:
        """Rows and columns, with their fractions."""
        west, _, east, _ = self.bounds
        turned_lon = wrap_lon(lon, around=(west + east) / 2)
        return (lat - self.south) / self.lat_step, (turned_lon - self.west) / self.lon_step

    def cell(self, lon: Array, lat: Array) -> tuple[Array, Array]:
        """The row and column of the nearest."""
        row, column = self.position(lon, lat)
        rows, columns = self.depth_m.shape
        return np.rint(row).clip(0, rows - 1).astype(int), np.rint(column).clip(0, columns - 1).astype(int)

    def cropped(self, bounds: Bounds) -> "Depths":
        """The cells in some bounds, which must hold one at least. A whole globe is cut open on the far side."""
        west, south, east, north = bounds
        middle = (west + east) / 2
        lon = self.lon
        if np.ptp(lon) > 360 - _WHOLE_TURN_SLACK * self.lon_step:
            lon = wrap_lon(lon[: round(360 / self.lon_step)], around=middle)
        else:
            lon = lon + (wrap_lon(lon.mean(), around=middle) - lon.mean())
        columns = np.flatnonzero((lon >= west) & (lon <= east))
        columns = columns[np.argsort(lon[columns])]
        rows = np.flatnonzero((self.lat >= south) & (self.lat <= north))
        depth_m = self.depth_m[np.ix_(rows, columns)]
        return replace(self, west=float(lon[columns[0]]), south=float(self.lat[rows[0]]), depth_m=depth_m)

    def halved(self) -> "Depths":
        """With cells half as wide, by linear interpolation."""
        depth_m = self.depth_m
        for _axis in range(2):
            finer = np.repeat(depth_m, 2, axis=0)[:-1]
            finer[1::2] = (depth_m[:-1] + depth_m[1:]) / 2
            depth_m = finer.T
        return Depths(self.west, self.south, self.lon_step / 2, self.lat_step / 2, np.ascontiguousarray(depth_m))

    def coarsened(self, times: int) -> "Depths":
        """Each block of so many cells a side becomes one, of their median depth."""
        rows, columns = np.array(self.depth_m.shape) // times
        blocks = self.depth_m[: rows * times, : columns * times].reshape(rows, times, columns, times)
        shift = (times - 1) / 2
        west, south = self.west + shift * self.lon_step, self.south + shift * self.lat_step
        return Depths(west, south, times * self.lon_step, times * self.lat_step, np.median(blocks, axis=(1, 3)))


@kept
def shipped_depths() -> Depths:
    """NOAA's ETOPO1 round Japan, every 6′."""
    with np.load(DATA_DIR / "waves" / "depths.npz") as arrays:
        west, south, step = arrays["west_south_step"].tolist()
        return Depths(west, south, step, step, arrays["depth_m"].astype(np.float32))
