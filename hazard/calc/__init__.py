"""Hazard from source, site, motion and occurrence: exceedance, counts, maps, curves and simulation."""

from hazard.calc.at_chance import CHANCE_RANGE
from hazard.calc.counts import sigma_band
from hazard.calc.disaggregation import Contributions
from hazard.calc.sums import Rows
