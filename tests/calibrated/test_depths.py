"""Settings and depths over made-up plates, which dip east from a trench that runs north across the equator."""

import numpy as np
import pytest

from hazard.calibrated import depths
from hazard.source.interface import Interface, Trench

KM_PER_DEGREE = 6371 * np.pi / 180
UNKNOWN = np.nan


def plate(trench_km, km_per_100_km, seismogenic_km):
    trench = Trench(np.full(49, 20.0), np.linspace(-3, 3, 49))
    return Interface("", trench, np.tile([trench_km, km_per_100_km, 0, 0], (49, 1)), np.full(49, seismogenic_km))


@pytest.fixture
def judged(monkeypatch):
    def judge(plates, east_km, depth_km, lat=0.0):
        """The first event's setting and depth."""
        monkeypatch.setattr(depths, "interfaces", lambda: plates)
        lon, lat, depth_km = np.broadcast_arrays(20 + np.atleast_1d(east_km) / KM_PER_DEGREE, lat, float(depth_km))
        setting, found_km = depths.settings_and_depths(lon, lat, depth_km)
        return depths.SETTING_KEYS[setting[0]], round(found_km[0], 1)

    return judge


@pytest.mark.parametrize(
    ("east_km", "given_km", "setting", "depth_km"),
    [
        # The interface is 25 km deep here, and a depth may be 15 km out.
        (100, UNKNOWN, "interplate", 25),
        (100, 9, "crustal", 9),
        (100, 11, "interplate", 11),
        (100, 39, "interplate", 39),
        (100, 41, "intraslab", 41),
        (20, 30, "intraslab", 30),
        (0.5, 30, "intraslab", 30),
        # Here it is 37 km deep. An agency's stand-in may be 30 km out, and the deeper ones are replaced.
        (160, 10, "interplate", 10),
        (160, 10.5, "crustal", 10.5),
        (160, 33, "interplate", 37),
        (160, 34, "interplate", 34),
        (160, 35, "interplate", 37),
        # Its earthquakes end at 45 km deep, 200 km from the trench, give or take 10 km down and 20 km across.
        (215, UNKNOWN, "interplate", 48),
        (215, 31, "interplate", 31),
        (215, 54, "interplate", 54),
        (215, 56, "intraslab", 56),
        (225, UNKNOWN, "crustal", 12),
        (300, 39, "crustal", 39),
        (300, 41, "intraslab", 41),
        # The plate bends for 150 km before the trench.
        (-15, UNKNOWN, "interplate", 5),
        (-25, UNKNOWN, "intraslab", 20),
        (-145, 3, "intraslab", 3),
        (-155, UNKNOWN, "crustal", 12),
    ],
)
def test_a_setting_and_depth_follow_from_the_plate(judged, east_km, given_km, setting, depth_km):
    assert judged([plate(5, 20, 45)], east_km, given_km) == (setting, depth_km)


def test_a_shallow_event_just_behind_a_deep_trench_is_above_the_plate(judged):
    assert judged([plate(25, 20, 45)], 0.5, 5) == ("crustal", 5)
    assert judged([plate(25, 20, 45)], -0.5, 5) == ("intraslab", 5)


@pytest.mark.parametrize("others_km", [[], [5000], [9000, 12_000, 14_000]], ids=["alone", "with one", "with several"])
def test_a_plate_reaches_450_km_whatever_other_events_are_listed(judged, others_km):
    flat = [plate(5, 5, 20)]
    assert judged(flat, [440, *others_km], 38) == ("intraslab", 38)
    assert judged(flat, [460, *others_km], 38) == ("crustal", 38)


def test_a_plate_ends_with_its_trench(judged):
    assert judged([plate(5, 20, 45)], 100, UNKNOWN, lat=3.1) == ("interplate", 25)
    assert judged([plate(5, 20, 45)], 100, UNKNOWN, lat=3.5) == ("crustal", 12)


def test_of_two_plates_the_upper_is_taken(judged):
    plates = [plate(5, 20, 45), plate(5, 10, 45)]
    assert judged(plates, 100, UNKNOWN) == judged(plates[::-1], 100, UNKNOWN) == ("interplate", 15)
