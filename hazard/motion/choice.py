"""The ground-motion models that the command line and the dashboard offer by name."""

from hazard.messages import InputError, one_of
from hazard.motion.model import GroundMotionModel
from hazard.motion.morikawa_fujiwara import MorikawaFujiwara
from hazard.motion.si_midorikawa import SiMidorikawa

DEFAULT_GROUND_MOTION = SiMidorikawa()
GROUND_MOTIONS: dict[str, GroundMotionModel] = {
    "si-midorikawa": DEFAULT_GROUND_MOTION,
    "morikawa-fujiwara": MorikawaFujiwara(),
}


def choose_ground_motion(key: str, thesis_pga: bool = False) -> GroundMotionModel:
    """The thesis's factor on PGA belongs to the thesis's relation alone."""
    model = GROUND_MOTIONS[one_of(key, GROUND_MOTIONS)]
    if thesis_pga and model == DEFAULT_GROUND_MOTION:
        return SiMidorikawa(thesis_pga=True)
    return model


def as_ground_motion(given: GroundMotionModel | str) -> GroundMotionModel:
    if isinstance(given, str):
        return choose_ground_motion(given.lower())
    if not isinstance(given, GroundMotionModel):
        raise InputError("The ground motion must be a GroundMotionModel, such as MorikawaFujiwara().")
    return given
