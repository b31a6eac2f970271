import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from hazard.site.depths import shipped_depths
from tests.tsunami.test_reference_faults import MODEL


def ascii_grid(depths):
    rows, columns = depths.depth_m.shape
    header = f"ncols {columns}\nnrows {rows}\nxllcenter {depths.west}\nyllcenter {depths.south}\ncellsize 0.1\n"
    return header + "".join(" ".join(f"{-depth:.0f}" for depth in row) + "\n" for row in depths.depth_m[::-1])


OFF_TOHOKU = ascii_grid(shipped_depths().cropped((139, 35, 146, 42)))


@pytest.fixture
def near(yoshin):
    """The command line, on a small sea."""
    Path("sea.asc").write_text(OFF_TOHOKU)
    return lambda command: yoshin(f"{command} --depths sea.asc")


def test_the_coastal_municipalities(yoshin):
    run = yoshin("wave nankai-m9 --duration 1h")
    table = run.table
    assert list(table) == ["name", "lon", "lat", "arrival_min", "peak_min", "height_m", "drawdown_m"]
    assert 600 < len(table) < 700
    assert table[table.name.str.contains("Kuroshio")].height_m.item() > 5
    assert table[table.name.str.contains("Akita")].height_m.max() < 0.1
    assert "Caution: A screening estimate" in run.err
    assert "Only the first 60 minutes" in run.err


def test_every_row_of_a_site_list_stays_and_waveforms_are_written(near):
    Path("s.csv").write_text("name,lon,lat\nMorioka,141.15,39.7\nNowhere,,\n=Kamaishi,141.89,39.27\n")
    run = near("wave tohoku-2011 --sites s.csv --duration 50min --waveforms w.csv")
    assert run.table.height_m.notna().tolist() == [False, False, True]
    assert "Morioka: more than 5 km inland" in run.err
    waveforms = pd.read_csv("w.csv")
    assert set(waveforms.name) == {"'=Kamaishi"}
    assert waveforms.time_min.tolist() == np.arange(0, 50.5, 0.5).tolist()
    assert waveforms.level_m.max() == run.table.height_m[2]


def test_loads_from_the_wave_are_those_of_its_times_and_depth_typed_in(yoshin, near):
    site = "loads tohoku-2011 --site 141.89 39.27 --beta 1"
    run = near(f"{site} --from-wave")
    depth_m, start, end = map(
        float, re.search(r"wave, (\S+) m, is there from minute (\S+) to (\S+)\. ", run.err).groups()
    )
    assert start < 26 < end  # when the crest passed the buoy off Kamaishi in 2011
    typed = yoshin(f"{site} --arrival {start}min --duration {end - start}min --depth {depth_m}")
    pd.testing.assert_frame_equal(run.table, typed.table, rtol=0.02)
    assert "screening estimate" in run.err
    assert near(f"{site} --from-wave --depth 2").table.design_depth[0] < 4


def test_a_caution_of_both_the_wave_and_the_shaking_is_given_once(yoshin):
    run = yoshin("loads kanto-1703 --site 139.55 35.31 --beta 1 --from-wave")
    assert run.err.count("geometry is approximate") == 1


def test_refusals(yoshin):
    assert yoshin("wave tohoku-2011 --duration 3d").refused("duration")
    assert yoshin("wave tohoku-2011 --depths none.nc").refused("none.nc")
    Path("m.toml").write_text(MODEL.replace("site = [164, 0]\n", ""))
    assert yoshin("tsunami m.toml").refused("--site LON LAT")
