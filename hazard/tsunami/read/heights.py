"""A source's earthquakes and their median heights: from a table, a reference fault, or Abe's formula."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from hazard.io.modelfile import MAX_MODEL_MB, part
from hazard.io.opening import File, reading
from hazard.io.tables import read_table
from hazard.messages import InputError, Message, one_of, require_range
from hazard.motion.relation import Relation, rupture_distance_km
from hazard.tsunami.loads import abe_height_m
from hazard.tsunami.model import Branch, Tsunami, Tsunamis
from hazard.tsunami.read.branches import number_between, read_branches
from hazard.tsunami.reference_fault import ReferenceFault

_HEADERS = {
    "region": "region source 領域",
    "magnitude": "magnitude mw mag m マグニチュード",
    "rise_m": "risem rise heightm height 上昇量 津波高さ",
    "drawdown_m": "drawdownm drawdown 下降量",
    "pga_cm_s2": "pga pgacms2 最大加速度",
    "fault_model": "faultmodel 断層モデル",
}
_LARGEST_MEDIANS = {"rise_m": 200, "drawdown_m": 200, "pga_cm_s2": 1e4}
_SCREENING_DEPTH_KM = 20


def read_heights(file: File) -> pd.DataFrame:
    """The table of simulations, with a row for each earthquake."""
    with reading(file, MAX_MODEL_MB) as opened:
        table = read_table(opened, _HEADERS, ["region", "magnitude", "rise_m"])
        columns = {
            "magnitude": table.numbers("magnitude", required=True),
            "rise_m": table.numbers("rise_m", required=True, unit="m"),
            "drawdown_m": np.abs(table.numbers("drawdown_m", unit="m")),
            "pga_cm_s2": table.numbers("pga_cm_s2", unit="cm/s2"),
        }
        for column, largest in _LARGEST_MEDIANS.items():
            header = Message("{n}", n=table.headers.get(column))
            table.require(columns[column], header, 0, largest)
        return pd.DataFrame(columns).assign(region=table.texts("region"), fault_model=table.texts("fault_model"))


def _rows_named(heights: pd.DataFrame, column: str, name: str) -> pd.DataFrame:
    return heights[heights[column].str.casefold() == name.casefold()]


def _magnitudes(value: Any) -> list[float]:
    """One magnitude, or `[low, high]` in equally likely steps of 0.1."""
    ends = value if isinstance(value, list) else [value, value]
    low, high = map(number_between(6, 10), ends)
    require_range(Message("The value"), high, low, 10)
    return np.arange(low, high + 0.01, 0.1).round(2).tolist()


class SourceHeights:
    """The medians at the site for one region or link of the model file."""

    def __init__(
        self, name: str, entry: dict[str, Any], heights: pd.DataFrame | None, faults: dict[str, ReferenceFault]
    ) -> None:
        self._entry = entry
        self._faults = faults
        self._rows = None if heights is None else _rows_named(heights, "region", name)
        has_rows = self._rows is not None and not self._rows.empty
        if "fault" in entry and (has_rows or entry.keys() & {"distance_km", "sea", "fault_model"}):
            raise InputError("It has a reference fault, so it takes no heights, fault_model, distance_km or sea.")
        self.is_screening = "distance_km" in entry and not has_rows

    def branches(self) -> tuple[Branch[Tsunamis], ...]:
        """The earthquakes on each branch of magnitude and fault model."""
        magnitude_branches = read_branches(self._entry, "magnitudes", _magnitudes)
        fault_branches = read_branches(self._entry, "fault_model", str, default="")
        if "fault" in self._entry:
            fault_branches = read_branches(self._entry, "fault", lambda name: one_of(name, self._faults))
        branches = []
        for magnitudes, fault_model in product(magnitude_branches, fault_branches):
            with part(f"magnitudes {magnitudes.value[0]:g}–{magnitudes.value[-1]:g}"):
                tsunamis = self._tsunamis(magnitudes.value, fault_model.value)
            branches.append(Branch(tsunamis, magnitudes.weight * fault_model.weight))
        return tuple(branches)

    def _tsunamis(self, magnitudes: list[float], fault_model: str) -> Tsunamis:
        share = 1 / len(magnitudes)
        tsunamis = []
        for magnitude in magnitudes:
            if "fault" in self._entry:
                tsunamis.append(Tsunami(share, np.nan, np.nan, np.nan, self._faults[fault_model].at(magnitude)))
            elif self.is_screening:
                tsunamis.append(self._estimated(magnitude, share))
            else:
                tsunamis.extend(self._simulated(magnitude, fault_model, share))
        return tuple(tsunamis)

    def _estimated(self, magnitude: float, share: float) -> Tsunami:
        """Abe's height for both rise and drawdown, and Si & Midorikawa's PGA."""
        distance_km = require_range("distance_km", self._entry["distance_km"], 1, 20_000)
        height_m = float(abe_height_m(magnitude, distance_km, self._entry.get("sea", "pacific")))
        to_rupture_km = rupture_distance_km(magnitude, distance_km)
        log_pga = Relation("pga").log_median(magnitude, to_rupture_km, _SCREENING_DEPTH_KM)
        return Tsunami(share, rise_m=height_m, drawdown_m=height_m, pga_cm_s2=float(10**log_pga))

    def _simulated(self, magnitude: float, fault_model: str, share: float) -> list[Tsunami]:
        """The rows of one magnitude, which split its share equally."""
        rows = self._rows
        if rows is not None:
            rows = rows[np.isclose(rows.magnitude, magnitude, atol=0.005)]
            if fault_model:
                rows = _rows_named(rows, "fault_model", fault_model)
        if rows is None or rows.empty:
            raise InputError(
                "There is no height for {scenario}. "
                "Add a row to the heights, or give distance_km for a screening estimate.",
                scenario=f"M{magnitude:g} {fault_model}".strip(),
            )
        medians = rows[["rise_m", "drawdown_m", "pga_cm_s2"]].to_numpy().tolist()
        return [Tsunami(share / len(rows), rise_m, drawdown_m, pga) for rise_m, drawdown_m, pga in medians]
