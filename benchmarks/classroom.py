"""Thirty users of one server for five minutes, on loopback. Run: uv run -m benchmarks.classroom

Each has a fault and a list of sites of their own, and acts every 1 to 5 seconds: mostly a window, and
otherwise a built-in mainshock, their own, or a new magnitude. Every answer is checked to be theirs alone.
"""

import random
import re
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil

import hazard
from benchmarks.client import Client
from hazard.io import saved
from tests.browser.driver import serving

USERS, SECONDS = 30, 300
WINDOWS = {
    "First hour": "first hour",
    "First day": "first day",
    "Days 3–30": "days 3–30",
    "Days 0–90": "first 90 days",
}
NAMES = [scenario.name for scenario in hazard.builtin_scenarios().values()][:6]  # those that head the list


def visit(address: str, number: int, until: float) -> list[tuple[str, float, float]]:
    chance, mark = random.Random(number), f"pupil{number:02}"
    time.sleep(chance.uniform(0, 10))
    own = hazard.Scenario(8.0, (hazard.Plane(141 + number / 50, 34.5, 5, 290, 20, 150, 80),), name=mark)
    client = Client(
        address, f"scenario=own&fault={saved.pack(own)}&map={chance.choice(['above-level', 'above-mainshock'])}"
    )
    client.page = "data"
    client.rerun()
    client.upload(f"name,lon,lat\n{mark}-school,139.{number:02},35.5\n".encode())
    client.page = ""
    client.rerun()
    times, showing = [], mark
    while time.monotonic() < until:
        time.sleep(chance.uniform(1, 5))
        draw = chance.random()
        if draw < 0.75:
            preset = chance.choice(list(WINDOWS))
            times.append(("window", client.window(preset)))
            assert WINDOWS[preset] in client.text()
        elif draw < 0.95:
            showing = chance.choice([*NAMES, mark])
            times.append(("mainshock", client.scenario(f"Yours: {mark} (M8.0)" if showing == mark else showing)))
        else:
            times.append(("magnitude", client.magnitude(chance.randint(75, 90) / 10)))
        times[-1] += (client.map_s,)
        page = client.text()
        assert f"{showing} (M" in page and f"{mark}-school" in page
        assert set(re.findall(r"pupil\d\d", page)) == {mark}
    client.socket.close()
    return times


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as name,
        serving(Path(name)) as (address, process),
        ThreadPoolExecutor(USERS) as pool,
    ):
        until = time.monotonic() + SECONDS
        visits = [pool.submit(visit, address, number, until) for number in range(USERS)]
        memory_gb = []
        while time.monotonic() < until:
            time.sleep(1)
            memory_gb.append(psutil.Process(process.pid).memory_info().rss / 1e9)
        times = [entry for each in visits for entry in each.result()]
    for kind in ("window", "mainshock", "magnitude"):
        seconds = [entry[1:] for entry in times if entry[0] == kind]
        page_s, map_s = np.percentile(seconds, [50, 95], axis=0).T.round(2)
        print(f"{kind}: {len(seconds)} changes. Median and 95%: the map {map_s} s, the whole page {page_s} s")
    print(
        "Peak memory in each minute (GB):", *(f"{part.max():.2f}" for part in np.array_split(memory_gb, SECONDS // 60))
    )
