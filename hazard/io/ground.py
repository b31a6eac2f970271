"""Ground files: J-SHIS meshes, scattered points and GeoTIFFs."""

import numpy as np

from hazard.io import meshes
from hazard.io.geotiff import RasterGround, is_tiff
from hazard.io.loaded import Loaded
from hazard.io.opening import Columns, File, OpenFile, reading
from hazard.io.sites import MAX_SITES_MB, sites_in
from hazard.messages import InputError
from hazard.site.ground import Ground, PointGround


def _ground_in(opened: OpenFile, axis_order: str | None, crs: str | None) -> Ground:
    if is_tiff(opened.data):
        return RasterGround(opened.data, crs)
    if meshes.is_jshis_ground(opened):
        return meshes.read_jshis_ground(opened).ground()
    points = sites_in(opened, axis_order, crs, also_required=("avs30",))
    known = np.isfinite(points.avs30_m_s)
    if not known.any():
        raise InputError("The file has no AVS30 values.")
    return PointGround(points.lon[known], points.lat[known], points.avs30_m_s[known])


def read_ground(
    file: File, *, axis_order: str | None = None, crs: str | None = None, columns: Columns | None = None
) -> Loaded[Ground]:
    """Read AVS30 from a J-SHIS surface-ground CSV or zip, a table or layer of points, or a GeoTIFF.

    Parameters
    ----------
    file : path, or (name, bytes)
    axis_order, crs, columns : optional
        As for `read_sites`.

    Returns
    -------
    Loaded
        Its ``value.fill(sites)`` gives the sites with this AVS30 (m/s) wherever they have none, and
        ``value.avs30_at(lon, lat)`` the values themselves, NaN where unknown.
    """
    with reading(file, MAX_SITES_MB, columns) as packed:
        opened = packed.unzipped()
        return Loaded(_ground_in(opened, axis_order, crs), tuple(opened.notes))
