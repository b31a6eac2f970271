"""Nothing is wrong, or does nothing, in silence; and what is said can be printed on Windows."""

import io
import sys
from pathlib import Path

import pytest

import hazard
from hazard import InputError, Sites, longterm
from hazard.catalog import forecast_table
from hazard.cli import main

COMMANDS = "scenarios show quake map curve report ground fit forecast backtest verify".split()  # noqa: SIM905
COMMANDS += ["wave", "loads", "tsunami", "renewal", "longterm", "simulate"]
KANTO = hazard.builtin_scenarios()["kanto-1923"]


def printed(monkeypatch, encoding, command):
    """The exit status and the text, with both streams redirected to a file in a code page."""
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    try:
        status = main(command.split())
    except SystemExit as stop:
        status = stop.code
    stream.flush()
    return status, stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize("encoding", ["cp932", "cp1252", "ascii"])
@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help(monkeypatch, encoding, command):
    status, text = printed(monkeypatch, encoding, f"{command} --help")
    assert (status, text[:13]) == (0, "usage: yoshin")
    assert [sign for sign in ("{'", "\\u", "\\x", "%%") if sign in text] == []
    if not command:
        assert "95% range" in text
        assert all(name in text for name in COMMANDS)


@pytest.mark.parametrize("encoding", ["cp932", "cp1252"])
@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("show kanto-1923", "9,100 km"),
        ("map nankai-m9 --grid 100", "M6.7"),
        ("curve kanto-1923 --site 139 95", "Latitude is 95"),
        ("loads tohoku-2011 --site 141.86 39.27 --beta 1", "cm/s"),
        ("loads --pga-mean 1 --pga-cov 1 --depth 1 --beta 9", " is 9"),
        ("renewal --mean 9 --alpha 9 --elapsed 1 --years 1", " is 9"),
        ("simulate --years 1", "mainshocks a year"),
        ("longterm --grid 100", "1.18"),
    ],
)
def test_messages(monkeypatch, encoding, command, words):
    _, text = printed(monkeypatch, encoding, command)
    assert words in text
    assert "\\" not in text


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("map kanto-1923 --grid 50 --hypocentre-depth 300", "300 km is beyond the 120 km"),
        ("show kanto-1923 --hypocentre-depth 100", "100 km deep, but the fault lies at 2–32 km"),
        ("curve kanto-1923 --site 124.16 24.34", "The site is 1,8"),
        ("map kanto-1923", "more than 300 km from the fault"),
        ("report kanto-1923 --site 130.4 33.6 --hypocentre-depth 300", "km from the fault, beyond"),
        ("loads tohoku-2011 --site 135 35 --depth 2 --beta 1", "km from the fault, beyond"),
        ("longterm --site 135 35", "Outside the model's region"),
        ("loads --pga-mean 174 --pga-cov 1.35 --depth 40 --building 40 20 10", "above the roof"),
        ("curve kanto-1923 --site 139.55 35.32 --measure pga --thesis-pga", "too high"),
    ],
)
def test_cautions(yoshin, command, words):
    run = yoshin(command)
    assert run.status == 0
    assert any(line.startswith("Caution") and words in line for line in run.err.splitlines())


def test_no_caution_within_the_range(yoshin):
    assert "Caution" not in yoshin("curve kanto-1923 --site 139.55 35.32").err
    assert "roof" not in yoshin("loads --pga-mean 174 --pga-cov 1.35 --depth 12").err


CURVE = "curve kanto-1923 --site 139.55 35.32 --levels 15"


@pytest.mark.parametrize(
    ("command", "idle"),
    [
        (CURVE, "--until 1d"),
        ("forecast kanto-1923", "--origin-time 2030-01-01T00:00"),
        (CURVE, "--from 2030-01-01T00:00"),
        (CURVE, "--predicted-mainshock"),
        ("quake 142 38 8", "--strike 10"),
        (CURVE, "--dip 30"),
        (CURVE, "--crs EPSG:6677"),
        (CURVE, "--thesis-pga"),
        (CURVE + " --occurrence usgs", "--time-model thesis"),
        ("forecast kanto-1923 --until 1d", "--min-magnitude 5"),
        ("simulate --years 5", "--histories 3"),
        ("loads --pga-mean 174 --pga-cov 1.35 --depth 12 --beta 1", "--arrival 30min"),
        ("tsunami screening --levels 5", "--from-today"),
    ],
)
def test_an_option_that_does_nothing_says_so(yoshin, command, idle):
    plain = yoshin(command)
    run = yoshin(f"{command} {idle}")
    assert (run.status, run.out) == (0, plain.out)
    assert f"Warning: {idle.split()[0]} does nothing" in run.err
    assert "does nothing" not in plain.err


def test_degrees_are_not_projected_again(yoshin):
    Path("s.csv").write_text("lon,lat\n139.5,35.5\n")
    run = yoshin("map kanto-1923 --sites s.csv --crs EPSG:6677")
    assert (run.table.lon[0], run.table.lat[0]) == (139.5, 35.5)
    assert "was not used" in run.err


@pytest.mark.parametrize(
    "calculate",
    [
        lambda sites: hazard.simulate_aftershocks(KANTO, sites, hazard.Window(), 1),
        lambda sites: longterm.longterm_curve(longterm.kanto_model(), sites, levels=10),
        lambda sites: longterm.simulate_histories(longterm.kanto_model(), sites, 1, 1),
        lambda sites: longterm.simulate_sequences(longterm.EUREKA, 5, 1, sites),
    ],
)
def test_a_calculation_for_one_site_says_that_it_uses_the_first(calculate):
    with pytest.warns(UserWarning, match="Only the first of the 2 sites"):
        table = calculate(Sites([139.5, 140], [35.5, 36]))
    assert table.equals(calculate(Sites(139.5, 35.5)))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: forecast_table(3), "Magnitude is 3"),
        (lambda: forecast_table(8, "1"), "is the text '1'"),
        (lambda: hazard.Job("3"), "is the text '3'"),
        (lambda: hazard.Recurrence("100"), "is the text '100'"),
        (lambda: hazard.Occurrence().counts(3, hazard.Window()), "Magnitude is 3"),
    ],
)
def test_bad_arguments(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_minamiizu():
    assert "Minamiizu (Shizuoka)" in hazard.municipalities().name
