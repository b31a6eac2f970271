"""What lies beyond Streamlit's public API."""

import re
import threading
import tomllib
from importlib.metadata import version
from pathlib import Path

import numpy as np

import dashboard
import hazard
from dashboard import hooks
from dashboard.views.tsunami import runs
from tests.dashboard.page import Page
from tests.dashboard.test_second_thing import SHELTERS, lines

ROOT = Path(dashboard.__file__).parents[1]


def test_it_is_all_in_one_module_and_only_the_tested_version_is_installed():
    sources = (ROOT / "dashboard").rglob("*.py")
    private = r"streamlit(\.runtime| import runtime)"
    assert [path.name for path in sources if re.search(private, path.read_text(encoding="utf-8"))] == ["hooks.py"]
    major, minor, _ = version("streamlit").split(".")
    required = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    assert f"streamlit>={major}.{minor},<{major}.{int(minor) + 1}" in required


def test_pages_work_with_none_of_it(monkeypatch):
    def missing(name):
        raise ImportError(name)

    monkeypatch.setattr(hooks, "import_module", missing)
    user = Page("data")
    user.upload(SHELTERS)
    user.upload(lines("Route 1"), box=2)
    user.enter("Magnitude", 8.2)
    assert (user.link["magnitude"], len(user.table())) == ("8.2", 5)
    assert user.map["drawings"][0]["address"].startswith("data:application/json")


def test_a_wave_that_is_slow_holds_up_no_other_and_both_are_right():
    scenario, site = hazard.builtin_scenarios()["tokachi-2003"], hazard.Sites(143.32, 42.28)
    has_begun, other_is_done, found = threading.Event(), threading.Event(), {}

    def slow_progress(share):
        if share > 0:
            has_begun.set()
            found.setdefault("was_overtaken", other_is_done.wait(60))

    def simulate(name, minutes, progress):
        runs._PROGRESS.set(progress)
        found[name] = runs.wave_at(scenario, site, minutes)

    slow = threading.Thread(target=simulate, args=("slow", 41, slow_progress))
    slow.start()
    assert has_begun.wait(60)
    simulate("quick", 40, lambda share: None)
    other_is_done.set()
    slow.join()
    assert found["was_overtaken"]
    assert np.allclose(found["slow"].level_m[:30], found["quick"].level_m[:30], atol=0.01)
