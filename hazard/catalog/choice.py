"""The occurrence model that a user's choices stand for, on the command line and in the dashboard alike."""

from hazard.calibrated.model import Calibrated
from hazard.catalog.sequence import Sequence
from hazard.catalog.update import update_model
from hazard.messages import InputError, one_of
from hazard.occurrence.choi import Occurrence
from hazard.occurrence.model import OccurrenceModel
from hazard.occurrence.usgs import UsgsGeneric
from hazard.source.scenario import Scenario

OCCURRENCES = ("generic", "usgs", "calibrated")


def choose_model(
    occurrence: str,
    generic: Occurrence,
    sequence: Sequence | None = None,
    until_days: float | None = None,
    min_magnitude: float | None = None,
    *,
    scenario: Scenario | None = None,
) -> OccurrenceModel:
    """The model of that name, updated with a sequence as known at `until_days`. The calibrated one needs a scenario."""
    if one_of(occurrence, OCCURRENCES) == "usgs":
        if sequence is not None:
            raise InputError("The USGS's model cannot be updated. Leave out --catalog or --occurrence.")
        return UsgsGeneric()
    prior = Calibrated(scenario) if occurrence == "calibrated" else generic  # type: ignore[arg-type]
    if sequence is None:
        return prior
    known = sequence if until_days is None else sequence.until(until_days)
    return update_model(known, prior, min_magnitude=min_magnitude)
