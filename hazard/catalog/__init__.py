"""Real aftershocks: reading catalogues, fitting them, and updating and testing forecasts."""

from hazard.catalog.fit import Fit, fit_sequence
from hazard.catalog.forecast import forecast_table
from hazard.catalog.read import read_catalog
from hazard.catalog.sequence import Sequence, select_aftershocks
from hazard.catalog.update import update_model

__all__ = ["Fit", "Sequence", "fit_sequence", "forecast_table", "read_catalog", "select_aftershocks", "update_model"]
