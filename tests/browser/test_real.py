import pandas as pd

from tests.io.made import CATALOGS, FELT


def test_replay_tohoku_and_take_the_forecast_to_the_map(visit):
    user = visit("real", has_map=False)
    user.press("Tohoku 2011")
    assert user.sees("within 90 days of 2011-03-11 05:46 UTC")
    user.press("Fit")
    assert user.sees("log N = 0.876 Mm − 4.51")
    user.press("Forecast")
    assert user.sees("seen within 1 day")
    user.page.get_by_role("slider").first.press("ArrowRight")
    assert user.sees("seen within 2 days")
    assert set(pd.read_csv(user.download("Table (CSV)")).start_days) == {2}
    user.press("Use this forecast on the other pages")
    assert user.sees("the chance that an aftershock exceeds intensity 5-lower (15 cm/s) in days 2–9")
    assert user.sees("seen within 2 days")
    assert user.link["occurrence"] == "calibrated-updated"
    user.press("Where aftershocks are expected")
    assert user.sees("where earthquakes of M5 or more are expected in days 2–9")
    user.select("Method", "Thesis: spread evenly")
    assert user.sees("as strong as the mainshock")
    assert "occurrence" not in user.link


def test_too_few_events_and_the_track_record_in_japanese(visit):
    user = visit("real?scenario=tohoku-2011&magnitude=7.2&tab=fit&lang=ja", has_map=False)
    user.upload(CATALOGS["jma"].replace("1413000", "1430000").encode("cp932"))
    assert user.sees("20回以上")
    user.press("的中実績")
    assert user.sees("実際に起きた割合")
    user.press("余震の回数（世界の地震）")
    assert user.sees("対数スコア")
    user.press("観測震度との比較（モデル別）")
    assert user.sees("再標本化")


def test_observed_shaking_beside_the_forecast(visit):
    user = visit("real?tab=felt", has_map=False)
    user.upload(FELT["year"].encode("cp932"))
    assert user.sees("The stations have no positions")
    user.upload(FELT["stations"].encode("cp932"))
    assert user.sees("added over 3 stations: 7 observed")
    user.press("3–10")
    assert user.sees("3 observed")
    assert pd.read_csv(user.download("Table (CSV)")).observed.sum() == 7
