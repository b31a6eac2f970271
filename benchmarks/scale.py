"""Large maps from the command line: time, peak memory, and error. Run: uv run -m benchmarks.scale

The ground is made up: each 250 m cell of Japan gets a random AVS30, which is the hardest case for speed.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

import hazard
from hazard.io.ground_store import installed_ground, store_path
from hazard.motion.si_midorikawa import amplification
from hazard.occurrence.laws import magnitude_bins
from hazard.site.grid import grid_over, japan_grid
from tests.oracle import direct_sum

TOHOKU = hazard.builtin_scenarios()["tohoku-2011"]
# West of Sendai; and Shizuoka, which is slower because the zone lies just under it.
CLOSE_VIEWS = {"tohoku-2011": (140.0, 38.0, 140.9, 38.5), "hoei-1707": (137.6, 34.7, 138.5, 35.2)}


def write_inputs(folder: Path) -> None:
    """A national file in J-SHIS's layout, and lists of scattered sites."""
    sites, random = japan_grid(0.25).sites, np.random.default_rng(1)
    row, column = (sites.lat * 480).astype(np.int64), (sites.lon * 320).astype(np.int64) - 32_000
    code = row // 320 * 100 + column // 320
    for digit in (row % 320 // 40, column % 320 // 40, row % 40 // 4, column % 40 // 4):
        code = code * 10 + digit
    code = code * 100 + (row % 4 // 2 * 2 + column % 4 // 2 + 1) * 10 + row % 2 * 2 + column % 2 + 1
    avs30 = np.exp(random.uniform(np.log(120), np.log(900), len(code)))
    with zipfile.ZipFile(folder / "ground.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        lines = "".join(f"{c}, 5, {v:.1f}, 1.0000, -, 0\n" for c, v in zip(code.tolist(), avs30.tolist(), strict=True))
        archive.writestr("ground.csv", "# CODE, JCODE, AVS, ARV, AVS_EB, AVS_REF\n" + lines)
    table = pd.DataFrame({"name": code, "lon": sites.lon, "lat": sites.lat, "avs30": avs30.round(1)})
    table.to_csv(folder / "national.csv", index=False)
    for count in (30_000, 300_000):
        table.sample(count, random_state=1).to_csv(folder / f"{count}.csv", index=False)


def report_error(path: Path) -> None:
    table = pd.read_csv(path, engine="pyarrow")
    sample = table[table["count"] > 1e-4].sample(1000, random_state=1)
    zone, aftershocks = hazard.aftershock_zone(TOHOKU), hazard.Occurrence().counts(9, hazard.Window())
    levels = sample.threshold_pgv / amplification(sample.avs30)
    exact = [
        direct_sum(zone, *site, magnitude_bins(9), aftershocks)
        for site in zip(sample.lon, sample.lat, levels, strict=True)
    ]
    print(
        f"    {len(table):,} sites; worst of 1,000 against the plain sum: "
        f"{np.abs(sample['count'] / exact - 1).max():.2%}"
    )


def apart(work: object, *arguments: object) -> None:
    """In a process of its own, since a child's peak memory starts from its parent's."""
    process = multiprocessing.Process(target=work, args=arguments)
    process.start()
    process.join()


def run(folder: Path, options: str) -> None:
    command = [sys.executable, "-m", "dashboard.launch", "map", "tohoku-2011", *options.split(), "-o", "out.csv"]
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL).pid, 0)
    assert status == 0, command
    print(f"{options}: {time.perf_counter() - start:.1f} s, {usage.ru_maxrss / 1e6:.2f} GB", flush=True)
    apart(report_error, folder / "out.csv")


def close_views() -> None:
    """With the installed ground: opening it, and the most cells that a close view can have."""
    start = time.perf_counter()
    ground = installed_ground()
    print(
        f"Opening the installed ground: {time.perf_counter() - start:.2f} s, {store_path().stat().st_size / 1e6:.0f} MB"
    )
    for key, bounds in CLOSE_VIEWS.items():
        for method, as_list in product(("thesis", "calibrated"), (False, True)):
            question = hazard.Question(key, "5-lower", method=method, ground=ground)
            question.at(hazard.land_grid(key, 5)).counts()  # the whole map comes first
            start = time.perf_counter()
            grid = grid_over(bounds, 0.25)
            question.at(grid.sites if as_list else grid).counts()
            what = f"{len(grid.sites):,} cells, {key}, {method}{', not interpolated' * as_list}"
            print(f"A close view of {what}: {time.perf_counter() - start:.2f} s")


if __name__ == "__main__":
    hazard.hazard_map(TOHOKU, hazard.Sites(141, 38))  # compile, if that has not been done
    with tempfile.TemporaryDirectory() as name:
        os.environ["YOSHIN_HOME"] = name
        apart(write_inputs, Path(name))
        for case in (
            "--grid 1",
            "--sites 30000.csv",
            "--sites 300000.csv",
            "--grid 0.25 --region japan --ground ground.zip --threshold 5-lower",
            "--sites national.csv --threshold 5-lower",
        ):
            run(Path(name), case)
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "dashboard.launch", "ground", "install", "ground.zip"], cwd=name, check=True
        )
        print(f"Installing the national ground: {time.perf_counter() - start:.0f} s", flush=True)
        close_views()
