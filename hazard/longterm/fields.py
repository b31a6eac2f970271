"""A column of a long-term map as a coloured field, with its words."""

import pandas as pd

from hazard.longterm.curves import SI_PER_PGV
from hazard.messages import Message
from hazard.motion.threshold import Threshold
from hazard.occurrence.window import years_label
from hazard.report import scales

_SPEEDS_CM_S = (10, 15, 20, 30, 40, 50, 60, 80, 100, 150)
_SHARED_SCALES = {"intensity": scales.INTENSITY, "probability": scales.PROBABILITY, "count": scales.COUNT}
QUANTITIES = {
    "intensity": Message("JMA intensity"),
    "pgv": Message("PGV (cm/s)"),
    "si": Message("SI value (cm/s)"),
    "probability": Message("Chance of one or more"),
    "count": Message("Expected number"),
}
SI_NOTE = Message("The SI value is taken as {factor} × PGV, an approximation.", factor=SI_PER_PGV)


def column_name(quantity: str, bedrock: bool, aftershocks: bool) -> str:
    """Where a map's table has this quantity."""
    name = quantity
    if bedrock:
        name += "_bedrock"
    if aftershocks:
        name += "_with_aftershocks"
    return name


def _scale(quantity: str) -> scales.Scale:
    if quantity in _SHARED_SCALES:
        return _SHARED_SCALES[quantity]
    return scales.Scale("number", QUANTITIES[quantity], _SPEEDS_CM_S, scales.ranges(_SPEEDS_CM_S))


def _sentence(quantity: str, where: Message, span: Message, probability: float, threshold: Threshold) -> Message:
    if quantity == "probability":
        return Message(
            "The chance of shaking above {threshold} {where} in {span}.",
            threshold=threshold.label,
            where=where,
            span=span,
        )
    if quantity == "count":
        return Message(
            "How many shakes above {threshold} are expected {where} in {span}.",
            threshold=threshold.label,
            where=where,
            span=span,
        )
    return Message(
        "The shaking {where} that has a {chance:g}% chance of being exceeded in {span}.",
        where=where,
        chance=100 * probability,
        span=span,
    )


def longterm_field(
    table: pd.DataFrame,
    quantity: str,
    bedrock: bool,
    aftershocks: bool,
    start_year: float,
    years: float,
    probability: float,
    threshold: Threshold,
) -> scales.Field:
    """One quantity of a table from `longterm_map`, ready to draw."""
    # The intensity scale has its class limits in PGV.
    drawn_quantity = "pgv" if quantity == "intensity" else quantity
    values = table[column_name(drawn_quantity, bedrock, aftershocks)].to_numpy()

    span = Message("{years} from {start:.0f}", years=years_label(years), start=start_year)
    where = Message("on bedrock") if bedrock else Message("at the surface")
    sentence = _sentence(quantity, where, span, probability, threshold)
    legend_note = Message("With aftershocks") if aftershocks else Message("Mainshocks only")
    return scales.Field(values, _scale(quantity), sentence, legend_note)


def provenance(name: str, start_year: float, years: float, probability: float, threshold: Threshold) -> dict[str, str]:
    """What a saved map records of the question that it answers."""
    return {
        "model": name,
        "threshold": threshold.name,
        "start_year": f"{start_year:g}",
        "years": f"{years:g}",
        "probability": f"{probability:g}",
    }
