"""Hazard models whose medians are simulated."""

import tomllib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from hazard import InputError, Plane, Scenario, Sites
from hazard.io import NeedsInput
from hazard.source.slip import PlaneSlip, Slip
from hazard.tsunami import read_model, simulate_wave, tsunami_curves
from hazard.tsunami.read import EXAMPLES, read_unsimulated
from hazard.tsunami.reference_fault import SCALINGS, ReferenceFault
from tests.io.made import as_file, notes
from tests.tsunami.sea import sea

PLANE = Plane(165, -1, 5, 0, 15, 200, 50)
MAGNITUDE = (np.log10(5e10 * 200e3 * 50e3 * 4) - 9.1) / 1.5
SEA = sea(np.full((81, 81), 1000), west=163, south=-2)
MODEL = """\
format = "yoshin-tsunami"
version = 2
site = [164, 0]
[[regions]]
name = "A"
fault = "F"
magnitudes = 8.4
mean_years = 100
[[faults]]
name = "F"
scaling = "fixed-area"
rigidity_pa = 5e10
planes = [
  {lon = 165, lat = -1, top_km = 5, strike = 0, dip = 15, length_km = 200, width_km = 50, rake = 90, slip_m = 4},
]
"""


def scaled(scaling, moment_ratio):
    fault = ReferenceFault(Slip([PlaneSlip.even(PLANE, 4, 90)], MAGNITUDE), scaling)
    scenario = fault.at(MAGNITUDE + np.log10(moment_ratio) / 1.5)
    (subfault,) = scenario.slip.subfaults(scenario.magnitude)
    return scenario.planes[0], subfault.slip_m


@pytest.mark.parametrize(
    ("scaling", "moment_ratio", "length_width_slip"),
    [
        ("fixed-area", 8, (200, 50, 32)),
        ("proportional", 8, (400, 100, 8)),
        ("width-limited", 4, (400, 50, 8)),
        ("width-limited", 1 / 4, (100, 50, 2)),
        ("width-limited", 1 / 32, (50, 25, 1)),  # once it is only twice as long as wide, all three shrink
    ],
)
def test_the_scaling_rules(scaling, moment_ratio, length_width_slip):
    plane, slip_m = scaled(scaling, moment_ratio)
    assert (plane.length_km, plane.width_km, slip_m) == pytest.approx(length_width_slip)


@given(st.sampled_from(SCALINGS), st.floats(0.01, 10))
def test_a_scaled_fault_has_its_moment_and_stays_on_the_trench(scaling, moment_ratio):
    plane, slip_m = scaled(scaling, moment_ratio)
    assert plane.area_km2 * slip_m == pytest.approx(moment_ratio * 200 * 50 * 4)
    assert np.array(plane.point(plane.length_km / 2, 0)) == pytest.approx(np.array(PLANE.point(100, 0)), abs=0.005)


def test_two_planes_grow_as_one_fault():
    lower = Plane(*map(float, PLANE.point(0, 50)), 0, 25, 200, 40)
    slip = Slip([PlaneSlip.even(plane, 4, 90) for plane in (PLANE, lower)], 8.0)
    upper, lower = ReferenceFault(slip, "proportional").at(8.2).planes
    assert upper.top_km == pytest.approx(5)
    assert np.array(upper.point(0, upper.width_km)) == pytest.approx(np.array(lower.point(0, 0)), abs=0.005)
    for unfit in (slip, Slip([PlaneSlip.even(Plane(165, 0, 5, 0, 15, 90, 50), 4, 90)], 8.0)):
        with pytest.raises(InputError, match="one plane, at least twice as long"):
            ReferenceFault(unfit, "width-limited")


def test_the_curve_is_the_lognormal_round_the_simulated_height_with_the_measured_kappa():
    loaded = read_model(as_file(MODEL), depths=SEA)
    # This plane's rigidity is taken as 3.5e10 Pa, so 0.7 of the moment gives the same slip.
    same_slip = Scenario(8.4 + np.log10(0.7) / 1.5, [PLANE])
    wave = simulate_wave(same_slip, Sites(164, 0), 360, depths=SEA).table.iloc[0]
    curves = tsunami_curves(loaded.value, [3]).query("quantity == 'annual_rate'").set_index("direction")["mean"]
    for direction, median_m in [("rise", wave.height_m), ("drawdown", wave.drawdown_m)]:
        assert curves[direction] == pytest.approx(norm.sf(np.log(3 / median_m) / np.log(2.5)) / 100, rel=0.01)
    assert "median heights are simulated" in notes(loaded)
    assert "κ is less" not in notes(loaded)


def test_another_site_and_a_hopeful_kappa():
    loaded = read_model(as_file("kappa = 1.3\n" + MODEL), site=(163.5, 1.5), depths=SEA)
    assert loaded.value.site == (163.5, 1.5)
    assert "κ is less than the 2.5 measured" in notes(loaded)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("version = 2", "version = 1", "need version = 2"),
        ("version = 2", "version = 3", "Update Yoshin"),
        ('fault = "F"', 'fault = "G"', "'G'"),
        ('fault = "F"', 'fault = "F"\ndistance_km = 100', "takes no heights"),
        ('fault = "F"', "distance_km = 100", "'kappa' is missing"),
        ("fixed-area", "constant", "width-limited"),
        ("slip_m = 4", "slip_m = 0", "slip is 0 everywhere"),
        (", rake = 90", "", "'rake' is missing"),
        ("[164, 0]", "[140, 0]", "beyond the depths"),
        ("[164, 0]", "[164]", "site"),
    ],
)
def test_mistakes_in_the_file(old, new, words):
    with pytest.raises(InputError, match=words):
        read_model(as_file(MODEL.replace(old, new)), depths=SEA.cropped((164, -1, 166, 1)))


def test_a_site_is_asked_for():
    with pytest.raises(NeedsInput) as need:
        read_model(as_file(MODEL.replace("site = [164, 0]\n", "")))
    assert need.value.fields == ("site",)


def test_too_many_simulations_are_refused_before_any_is_run():
    text = MODEL.replace("fixed-area", "proportional").replace("8.4", "[7, 9.4]")
    text += text[text.index("[[regions]]") :].replace('"A"', '"B"').replace('"F"', '"G"').replace("165", "166")
    with pytest.raises(InputError, match="needs 50 simulations"):
        read_unsimulated(as_file(text))


def test_the_nankai_faults_have_the_magnitudes_of_their_regions():
    """The slips are from one of the report's tables, and the magnitudes from another."""
    faults = tomllib.loads(EXAMPLES["nankai"].read_text(encoding="utf-8"))["faults"]
    sources = read_unsimulated(EXAMPLES["nankai"]).value.sources
    assert len({source.planes for source in sources}) >= 4 < len(faults)
    for source in sources:
        assert source.slip.magnitude == pytest.approx(source.magnitude, abs=0.2)
