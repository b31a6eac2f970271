"""Whose data are used is said where they are used."""

import tomllib
from pathlib import Path

from tests.browser.test_town import yokohama_csv
from tests.dashboard.page import Page

ROOT = Path(__file__).parents[1]


def test_the_map_credits_its_makers_and_says_that_jmas_data_were_edited():
    assert "JMA's data as edited by Yoshin, Natural Earth, GeoNames, CODH" in Page().map["words"]["credit"]


def test_the_package_declares_every_licence_of_its_data():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["license"].split(" AND ")
    terms = (ROOT / "data/README.md").read_text(encoding="utf-8")
    assert ["CC BY 4.0" in terms, "CC BY-SA 4.0" in terms] == ["CC-BY-4.0" in declared, "CC-BY-SA-4.0" in declared]


def test_jshis_is_cited_and_a_table_of_its_ground_says_not_to_pass_it_on(yoshin):
    Path("mesh.csv").write_bytes(yokohama_csv())
    notes = yoshin("map kanto-1923 --area 14100 --grid 1 --ground mesh.csv").err
    user = Page("data")
    user.upload(yokohama_csv(), box=1)
    user.open_page("")
    assert user.sees("J-SHIS, NIED")
    user.press("Download")
    for words in (notes, user.text, user.csv("CSV").question[0]):
        assert "J-SHIS, NIED" in words
        assert "not allow its data to be passed on" in words
    assert "J-SHIS" not in yoshin("map kanto-1923").err


def test_so_is_a_fault_of_its(yoshin):
    assert "J-SHIS, NIED" in yoshin("show", ROOT / "tests/io/data/failing/jshis-nankai.csv").err
