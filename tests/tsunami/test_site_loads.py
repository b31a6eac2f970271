"""Abe's height is for a coast, and a fault under the sea."""

import pytest

from hazard.site.municipalities import municipality_table
from hazard.tsunami.site_loads import sea_of


@pytest.mark.parametrize(
    ("where", "why"),
    [("kanto-1923 --site 137.972 36.238", "from the sea"), ("kumamoto-2016 --site 130.6 32.75", "mostly under land")],
)
def test_no_water_is_estimated_where_there_can_be_none_and_a_given_depth_is_cautioned(yoshin, where, why):
    assert yoshin(f"loads {where} --beta 1").refused(why)
    given = yoshin(f"loads {where} --beta 1 --depth 2")
    assert given.status == 0
    assert why in given.err


def test_the_sea_is_the_sites_unless_it_is_given(yoshin):
    at_suzu = "loads noto-2024 --site 137.26 37.436 --beta 1"
    assert yoshin(at_suzu).out == yoshin(f"{at_suzu} --sea japan-sea").out != yoshin(f"{at_suzu} --sea pacific").out
    at_niigata = "loads tohoku-2011 --site 139.04 37.92 --beta 1"
    assert yoshin(at_niigata).refused("other side of Japan")
    assert "Caution: This coast is on the other side" in yoshin(f"{at_niigata} --sea japan-sea").err


def test_which_side_of_japan_a_town_is_on():
    towns = municipality_table().drop_duplicates("name").set_index("name")
    sides = {
        "japan-sea": "Suzu Otaru Rumoi Akita Sakata Toyama Tsuruga Maizuru Tottori Hamada Hagi Okushiri Sado",
        "pacific": "Kamaishi Hachinohe Kushiro Tomakomai Muroran Kamakura Kochi Miyazaki Yokkaichi Naha Onomichi",
    }
    for side, names in sides.items():
        assert {name: sea_of(towns.lon[name], towns.lat[name]) for name in names.split()} == dict.fromkeys(
            names.split(), side
        )
