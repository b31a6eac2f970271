"""OpenQuake's half of benchmarks/peer.py. It runs in OpenQuake's own environment: PROBLEM.npz RESULT.npz

The problem has `cells` (rows of lon, lat, depth, weight), `magnitudes`, `rates`, `sites` and `levels`.
With `sigma` in it, the relation's amplitude-dependent scatter is replaced by that constant.
"""

import sys
import time

import numpy as np
from openquake.baselib.general import DictArray
from openquake.hazardlib import contexts, geo, mfd, pmf, scalerel, site, source, tom
from openquake.hazardlib.calc import filters, hazard_curve
from openquake.hazardlib.gsim import si_midorikawa_1999

REGION = "any"
RELATIONS = {"interplate": "SInter", "crustal": "Asc", "intraslab": "SSlab"}


def relation(setting: str, sigma_log10: float | None) -> object:
    stock = getattr(si_midorikawa_1999, f"SiMidorikawa1999{RELATIONS[setting]}")

    class EvenScatter(stock):
        def compute(self, ctx: np.recarray, imts, mean, sig, tau, phi):  # noqa: ANN001, ANN202
            stock.compute(self, ctx, imts, mean, sig, tau, phi)
            sig[:] = sigma_log10 * np.log(10)

    return stock() if sigma_log10 is None else EvenScatter()


def point_source(cell: np.ndarray, magnitudes: np.ndarray, rates: np.ndarray) -> source.PointSource:
    lon, lat, depth_km, weight = cell
    sizes = mfd.ArbitraryMFD(list(magnitudes), list(rates * weight))
    mechanism, depth = pmf.PMF([(1.0, geo.NodalPlane(0, 45, 90))]), pmf.PMF([(1.0, depth_km)])
    return source.PointSource(
        "p",
        "p",
        REGION,
        sizes,
        5.0,
        scalerel.PointMSR(),
        1.0,
        tom.PoissonTOM(1.0),
        0,
        300,
        geo.Point(lon, lat),
        mechanism,
        depth,
    )


def yearly_rates(sources: list, positions: np.ndarray, levels: np.ndarray, ground_motion: object) -> np.ndarray:
    """Exceedances a year, shape (site, level), on bedrock, with no truncation and no approximation."""
    for number, each in enumerate(sources):
        each.id, each.source_id, each.grp_id, each.nctxs, each.sampling = number, str(number), 0, 1, None
    settings = {
        "imtls": DictArray({"PGV": levels}),
        "truncation_level": 99.0,
        "investigation_time": 1.0,
        "maximum_distance": filters.IntegrationDistance.new("2000")(REGION),
        "pointsource_distance": {"default": 2000},
        "ps_grid_spacing": 0,
        "af": None,
    }
    places = site.SiteCollection([site.Site(geo.Point(lon, lat), vs30=600.0) for lon, lat in positions])
    maker = contexts.ContextMaker(REGION, [ground_motion], settings)
    return hazard_curve.classical(sources, places, maker)["rmap"].array[:, :, 0].astype(float)


if __name__ == "__main__":
    problem = dict(np.load(sys.argv[1]))
    ground_motion = relation("interplate", problem.get("sigma"))
    for cells in (problem["cells"][:20], problem["cells"]):  # the first pass only loads and compiles
        points = [point_source(cell, problem["magnitudes"], problem["rates"]) for cell in cells]
        start = time.process_time()
        found = yearly_rates(points, problem["sites"], problem["levels"], ground_motion)
    np.savez(sys.argv[2], rates=found, cpu_s=time.process_time() - start)
