import re

import numpy as np
import pytest

import hazard
from hazard import InputError
from hazard.geodesy import distance_km
from hazard.io import read_ground
from hazard.site.areas import Area, area_grid, find_area
from hazard.site.grid import finest_spacing_km, visible_part
from hazard.site.ground import Grounding
from hazard.site.municipalities import municipality_table
from hazard.site.stations import measured_stations
from tests.made_ground import yokohama_csv


@pytest.fixture(scope="module")
def ground():
    return read_ground(("g.csv", yokohama_csv())).value


@pytest.mark.parametrize(
    ("code", "names"),
    [
        ("14100", ["YOKOHAMA city", "横浜市", "１４１００", "神奈川県横浜市", "Yokohama (Kanagawa)"]),
        ("14", ["Kanagawa", "神奈川県", "14"]),
        ("39", ["Kōchi Prefecture"]),
    ],
)
def test_an_area_is_found_however_it_is_written(code, names):
    assert {find_area(name).code for name in names} == {code}


def test_a_name_of_several_places_or_of_none_is_refused():
    with pytest.raises(InputError, match=r"13206 Fuchu \(Tokyo\); 34208"):
        find_area("府中市")
    with pytest.raises(InputError, match="no prefecture"):
        find_area("Atlantis")


def test_a_city_at_the_grounds_resolution_has_its_official_area(ground):
    cell_km2 = 111.2 / 480 * 111.2 * np.cos(np.radians(35.45)) / 320
    assert len(area_grid(Area("14100"), ground).sites) * cell_km2 == pytest.approx(438, rel=0.02)


def test_a_picture_of_tokyo_leaves_out_the_bonin_islands():
    assert Area("13").bounds[1] < 28 < 35 < Area("13").main_bounds[1]


def test_offices():
    """Shizuoka's and Hamamatsu's city halls are by the coast, though both cities reach far into the mountains."""
    table = municipality_table().set_index("code")
    for code, hall in {"22100": (138.383, 34.976), "22130": (137.726, 34.711)}.items():
        assert distance_km(table.lon[code], table.lat[code], *hall) < 0.3


def test_a_view_is_cut_to_the_region_and_gets_the_finest_cells_that_fit(ground):
    region = (139.0, 35.0, 140.0, 36.0)
    assert visible_part((-220.49, 34.0, -219.0, 35.49), region) == pytest.approx((139.5, 35, 140, 35.5))
    assert visible_part((141, 35, 142, 36), region) is None
    assert [finest_spacing_km(region, ground, most) for most in (160_000, 40_000, 10_000, 9000)] == [0.25, 0.5, 1, None]


def test_the_stations_are_a_list_of_sites(yoshin):
    run = yoshin("map kanto-1923 --sites stations --area Kanagawa --threshold 5-lower")
    assert {name[:3] for name in run.table.name} == {"KNG"}
    assert run.table.avs30.nunique() > 10
    assert "measured profiles" in run.err
    assert np.isfinite(measured_stations().avs30_m_s).all()


@pytest.mark.parametrize("threshold", ["5-lower", "mainshock"])
def test_a_briefings_range_is_that_of_all_the_citys_cells(yoshin, tmp_path, ground, threshold):
    (tmp_path / "g.csv").write_bytes(yokohama_csv())
    page = yoshin(f"report kanto-1923 --area 14100 --ground g.csv --threshold {threshold}").out
    cells = Grounding(ground).fill(area_grid(Area("14100"), ground).sites)
    counts = hazard.hazard_map(hazard.builtin_scenarios()["kanto-1923"], cells, threshold)["count"]
    shown = re.search(r"<td>([\d.]+)–([\d.]+)</td>", page).groups()
    assert list(map(float, shown)) == pytest.approx([counts.min(), counts.max()], rel=0.08)
    assert "one point, its office" in page
