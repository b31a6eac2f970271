"""A wrong interpolation would fall back on the sum itself and pass unseen, so these count the work as well."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazard.calc.patches import WIDE, interpolated

SITES = np.random.default_rng(3).uniform([140, 35, 1], [141, 36, 1.3], (40_000, 3)).T


def smooth(lon, lat, level):
    east, north, up = lon - 140, lat - 35, level - 1
    first = 3 * east - 4 * north + 2 * east * north - 8 * up - 9 * up**2 + np.sin(2 * east)
    return np.exp(np.column_stack([first, -east * up]))


def counted(function, sites=SITES):
    asked = []

    def sums(members):
        asked.append(members.size)
        return function(*sites[:, members.ravel()])

    return interpolated(sums, 2, *sites, WIDE), sum(asked)


def test_a_smooth_surface_costs_only_its_nodes():
    found, cost = counted(smooth)
    assert found == pytest.approx(smooth(*SITES), rel=2e-3)
    assert cost < 1000


@pytest.mark.parametrize("scale", [1, 0.001])
def test_only_the_patches_on_a_cliff_are_summed_directly(scale):
    def with_cliff(lon, lat, level):
        return scale * smooth(lon, lat, level) * np.where(lon[:, None] > 140.5, [1, 1.02], 1)

    found, cost = counted(with_cliff)
    assert found == pytest.approx(with_cliff(*SITES), rel=2e-3, abs=1e-9)
    assert 0.08 < cost / 40_000 < 0.2  # one column of 8 km patches is 0.09 of the sites


@pytest.mark.parametrize("factor", [0, -1])
def test_sums_without_a_logarithm_are_kept(factor):
    def function(*where):
        return smooth(*where) * [1, factor]

    assert counted(function)[0] == pytest.approx(function(*SITES), rel=2e-3, abs=1e-12)


@given(st.tuples(*[st.sampled_from([0, 1e-6, 0.01, 1])] * 3), st.integers(0, 400))
def test_sites_on_one_spot_or_line_or_level(spread, count):
    corner = SITES.min(axis=1, keepdims=True)
    sites = corner + (SITES[:, :count] - corner) * np.array(spread)[:, None]
    assert counted(smooth, sites)[0] == pytest.approx(smooth(*sites), rel=2e-3)
