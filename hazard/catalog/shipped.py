"""The USGS's record of two sequences, which ships with Yoshin."""

from hazard._resources import DATA_DIR
from hazard.cache import kept
from hazard.catalog.read import read_catalog
from hazard.learning.sequence import Catalog

CATALOG_DIR = DATA_DIR / "catalogs"
SHIPPED = ("tohoku-2011", "tokachi-2003")


@kept
def shipped_catalog(scenario_id: str) -> Catalog:
    return Catalog(read_catalog(CATALOG_DIR / f"{scenario_id}.csv").value, scenario_id)
