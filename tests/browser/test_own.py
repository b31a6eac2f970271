import json

import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from hazard.io import saved
from tests.io import made


def planes(user):
    return saved.unpack(user.link["fault"]).planes


def test_draw_drag_save_and_reopen(visit):
    user = visit("fault")
    user.press("Start from nothing")
    user.click_map(140.6, 34.6, reruns=False)
    user.click_map(139.4, 34.6)
    (drawn,) = planes(user)
    assert (drawn.lon, drawn.lat) == pytest.approx((140.6, 34.6), abs=0.02)
    assert (drawn.strike, drawn.length_km) == pytest.approx((270, 110), abs=2)

    camera = user.camera
    user.drag((139.4, 34.6), (139.0, 34.6))
    assert planes(user)[0].length_km == pytest.approx(146.5, abs=2)
    user.drag(planes(user)[0].corners()[2:, :2].mean(axis=0), (139.8, 35.5))
    assert planes(user)[0].width_km == pytest.approx(106, abs=3)
    user.drag((139.8, 35.0), (140.0, 35.1))
    assert (planes(user)[0].lon, planes(user)[0].lat) == pytest.approx((140.8, 34.7), abs=0.03)
    assert user.camera == camera

    user.press("Flip the dip")
    assert planes(user)[0].strike == pytest.approx(90, abs=2)
    user.press("Undo")
    user.press("Add a plane")
    user.click_map(140.9, 36.0, reruns=False)
    user.click_map(140.4, 36.0)
    assert len(planes(user)) == 2
    user.click_map(140.0, 35.1)
    user.press("Delete the plane")
    assert planes(user)[0].lat == pytest.approx(36, abs=0.02)
    user.press("Undo")

    user.type_in_table(column_px=325, text="120")
    assert user.sees("Plane 1: Dip is 120")
    user.type_in_table(column_px=325, text="35")
    assert planes(user)[0].dip == 35
    user.enter("Name", "<b>*Mine*</b>")
    kept, file = planes(user), user.download("Save the scenario")
    assert len(json.loads(file.read_text())["planes"]) == 2
    assert visit(user.page.url).sees("<b>*Mine*</b> (M")

    other = visit("fault")
    other.upload(file.read_bytes())
    assert planes(other) == kept
    other.press("See its aftershock map →")
    assert other.sees("how many aftershocks are expected")
    assert other.sees("<b>*Mine*</b> (M")


def test_own_sites_and_ground_reach_the_map_and_its_downloads(visit):
    user = visit("data?map=above-level")
    user.upload(made.SITES.replace("鎌倉市役所", "<i>鎌倉</i>").encode("cp932"))
    assert user.sees("2 sites, 1 with their own AVS30")
    user.upload(b"lon,lat,vs30\n139.8,35.8,150\n139.8,35.9,150\n", box=1)
    assert user.sees("falls back to AVS30 400")
    user.press("Map")
    assert user.colour_at(139.8, 35.85) != user.colour_at(139.5, 35.9)
    user.click_map(139.552, 35.321)
    assert user.link["site"] == "139.55_35.32"
    user.page.mouse.move(*user.pixel_of(139.551, 35.32))
    expect(user.page.locator(".tip")).to_contain_text("<i>鎌倉</i>")
    expect(user.page.get_by_label("AVS30 here (m/s)", exact=True)).to_have_value("443")
    user.press("Download")
    assert set(pd.read_csv(user.download("CSV")).avs30) == {150, 400}
    assert Image.open(user.download("PNG")).text["threshold"] == "5-lower"
    assert "count_minus_sigma" in pd.read_csv(user.download("The site's curve (CSV)"))
    assert list(pd.read_csv(user.download("Download this table (CSV)")).name) == ["<i>鎌倉</i>", "髙砂①"]
    user.press("The ground (AVS30)")
    expect(user.page.locator(".legend")).to_contain_text("AVS30 (m/s)")
