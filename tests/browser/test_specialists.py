import pandas as pd

from hazard.report.scales import LAND, SEA
from tests.cli.test_wave import OFF_TOHOKU
from tests.longterm.test_longterm import MIXED
from tests.tsunami.test_tsunami import HEIGHTS, PATH_ONE, REGION


def test_tsunami_loads_and_hazard(visit):
    user = visit("tsunami?thesis_pga=1", has_map=False)
    user.press("Worked example: Kamaishi")
    assert user.sees("0.93 R > 0.21 QM + 1.77 QT")
    user.press("Tsunami hazard")
    assert user.sees("the weights are Yoshin's own")
    model = PATH_ONE.replace('"h.csv"', f'"""\n{HEIGHTS}"""') + REGION
    user.upload(model.replace("8.3, 8.7", "8.2, 8.7").encode(), box=-1)
    assert user.sees("There is no height for M8.2")
    user.upload(model.encode(), box=-1)
    assert user.sees("29% mean chance of passing 5 m in 50 years from 2009")
    user.press("日本語")
    assert user.sees("水位下降")


def test_the_wave(visit):
    user = visit("tsunami?tsunami=wave&scenario=tohoku-2011&wave_hours=1")
    assert user.sees("A screening estimate")
    user.click_map(141.15, 39.7)
    assert user.sees("more than 5 km inland")
    user.select("Click the map, or search for a municipality", "Kamaishi")
    height_m = pd.read_csv(user.download("Waveform (CSV)")).level_m.max()
    assert user.sees(f"{height_m:.2g} m")

    user.press("Your own sea depths")
    user.upload(OFF_TOHOKU.encode())
    assert user.sees("The depths are yours")
    user.press("Load combination")
    user.press("Use the simulated wave")
    assert user.sees("The highest simulated wave")
    user.press("The wave")
    user.select("Mainshock", "Nankai")
    assert user.sees("The fault lies outside the sea depths")


def test_long_term_map_own_model_and_history(visit):
    user = visit("longterm")
    assert user.sees("teaching model")
    assert user.sees("Leaving aftershocks out misses")
    before = user.colour_at(139.9, 36.3)
    assert before not in (LAND, SEA)
    user.enter("Chance of being exceeded (%)", 60)
    assert user.colour_at(139.9, 36.3) != before
    user.press("Source model")
    user.upload(MIXED.encode())
    assert user.sees("100 years from 2030")
    user.press("Random history")
    user.press("日本語")
    assert user.sees("起こりうる100年間の一例")
    assert set(pd.read_csv(user.download("表（CSV）")).kind) == {"mainshock", "aftershock"}
