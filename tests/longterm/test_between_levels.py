"""A map is read off curves at 32 levels. A curve at the very level is the check."""

import pytest

from hazard import Sites
from hazard.longterm import kanto_model, longterm_curve, longterm_map

TOWNS = Sites([139.69, 139.55, 140.12, 139.06], [35.69, 35.32, 35.61, 36.39], [300, 443, 200, 500])


@pytest.mark.parametrize("threshold_cm_s", [15, 37, 70])
def test_a_map_agrees_with_each_sites_own_curve(threshold_cm_s):
    model = kanto_model()
    mapped = longterm_map(model, TOWNS, probability=0.1, threshold=threshold_cm_s)
    for index, row in mapped.iterrows():
        curve = longterm_curve(model, TOWNS[index : index + 1], levels=[threshold_cm_s, row.pgv])
        at_threshold, at_mapped_pgv = curve[curve.source == "all"].itertuples()
        assert row["count"] == pytest.approx(at_threshold.count, rel=0.003)
        assert row.probability_with_aftershocks == pytest.approx(at_threshold.probability_with_aftershocks, rel=0.003)
        assert at_mapped_pgv.probability == pytest.approx(0.1, rel=0.003)
