"""Ground files: J-SHIS meshes, scattered points and GeoTIFFs."""

import numpy as np

from hazard.ground import Ground, MeshGround, PointGround, RasterGround
from hazard.io import jshis
from hazard.io.coordinates import parse_crs
from hazard.io.features import unzipped
from hazard.io.loaded import Loaded
from hazard.io.sites import MAX_SITES_MB, sites_in
from hazard.io.source import File, reading
from hazard.messages import InputError

_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def read_ground(file: File, *, axis_order: str | None = None, crs: str | None = None) -> Loaded[Ground]:
    """AVS30 from a J-SHIS surface-ground CSV or zip, a table or layer of points, or a GeoTIFF."""
    with reading(file, MAX_SITES_MB) as opened:
        source = unzipped(opened)
        ground: Ground
        if source.data.startswith(_TIFF):
            ground = RasterGround(source.data, crs and parse_crs(crs))
        elif jshis.is_mesh(source):
            mesh = jshis.read_mesh(source)
            ground = MeshGround(mesh.column, mesh.row, mesh.avs30_m_s)
        else:
            sites = sites_in(source, axis_order, crs, also_required=("avs30_m_s",))
            if not (known := np.isfinite(sites.avs30_m_s)).any():
                raise InputError("The file has no AVS30 values.")
            ground = PointGround(sites.lon[known], sites.lat[known], sites.avs30_m_s[known])
        return Loaded(ground, tuple(source.notes))
