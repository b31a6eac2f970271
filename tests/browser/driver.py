"""A dashboard server on loopback, and a visitor to it in Chromium."""

import io
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from functools import cache
from urllib.parse import parse_qs, urlsplit

import numpy as np
from PIL import Image
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)
YOSHIN = (sys.executable, "-m", "dashboard.launch")


@contextmanager
def serving(folder, *options, command=YOSHIN, prefix=""):
    """The address of a running dashboard, and its process."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    log = folder / f"server-{port}.log"
    arguments = [*command, "app", "--server.port", str(port), "--server.headless", "true", *options]
    with (
        log.open("w") as stream,
        subprocess.Popen(arguments, cwd=folder, stdout=stream, stderr=stream) as process,
    ):
        address = f"http://localhost:{port}{prefix}"
        try:
            for _ in range(1200):
                assert process.poll() is None, log.read_text()
                try:
                    urllib.request.urlopen(f"{address}/_stcore/health", timeout=5).close()
                    break
                except OSError:
                    time.sleep(0.05)
            yield address, process
        finally:
            process.terminate()
    assert "Traceback" not in log.read_text(), log.read_text()


def chromium_path():
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("YOSHIN_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    quiet = ["--disable-background-networking", "--disable-component-update", "--enable-unsafe-swiftshader"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=quiet)


@cache
def _context(browser, locale):
    """Shared, for its cache of scripts. Each window is still a visit of its own."""
    return browser.new_context(locale=locale)


class Visitor:
    """One browser window, noting every console error and every request to another host."""

    def __init__(self, browser, url, locale="en-US", size=(1366, 768), has_map=True):
        self.context = _context(browser, locale)
        self.page = page = self.context.new_page()
        page.set_viewport_size({"width": size[0], "height": size[1]})
        self.problems = []
        self.host = urlsplit(url).netloc
        page.on("console", self._console)
        page.on("pageerror", lambda error: self.problems.append(str(error)))
        page.on("request", self._request)
        page.goto(url)
        page.wait_for_selector(".map[data-deck]" if has_map else ".headline", timeout=90_000)
        self.settle()

    def _console(self, message):
        # Opened at a sub-page, Streamlit first looks for its server under that page's path.
        if message.type == "error" and not message.location["url"].endswith(("/health", "/host-config")):
            self.problems.append(message.text)

    def _request(self, request):
        if request.url.startswith("http") and urlsplit(request.url).netloc != self.host:
            self.problems.append(request.url)

    def settle(self):
        for _ in range(2):
            self.page.wait_for_timeout(250)
            self.page.wait_for_selector("[data-test-script-state=notRunning]", timeout=90_000)

    @property
    def link(self):
        return {name: values[0] for name, values in parse_qs(urlsplit(self.page.url).query).items()}

    @property
    def camera(self):
        self.page.wait_for_function("location.hash.startsWith('#map=')")
        self.page.wait_for_timeout(400)
        return urlsplit(self.page.url).fragment

    def sees(self, text):
        expect(self.page.locator("body")).to_contain_text(text)
        return True

    def press(self, text):
        self.page.get_by_text(text, exact=True).locator("visible=true").first.click()
        self.settle()

    def open_page(self, path):
        """Go to another page within the visit, as the browser's own forward button would."""
        self.page.evaluate(
            "path => { history.pushState({}, '', path + location.search); dispatchEvent(new "
            "PopStateEvent('popstate')) }",
            path,
        )
        self.settle()

    def select(self, label, option):
        box = self.page.get_by_role("combobox", name=label)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def enter(self, label, value):
        box = self.page.get_by_label(label, exact=True)
        box.fill(str(value))
        box.press("Enter")
        self.settle()

    def pixel_of(self, lon, lat):
        """Where a point is on the screen, by web Mercator from the camera in the link."""
        zoom, lat0, lon0 = map(float, self.camera.removeprefix("map=").split("/"))
        box, scale = self.page.locator(".stage").first.bounding_box(), 512 * 2**zoom / (2 * np.pi)
        north = np.arcsinh(np.tan(np.radians(lat))) - np.arcsinh(np.tan(np.radians(lat0)))
        return box["x"] + box["width"] / 2 + scale * np.radians(lon - lon0), box["y"] + box[
            "height"
        ] / 2 - scale * north

    def click_map(self, lon, lat):
        self.page.mouse.click(*self.pixel_of(lon, lat))
        self.settle()

    def drag(self, start, end):
        start, end = self.pixel_of(*start), self.pixel_of(*end)
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=4)
        self.page.mouse.up()
        self.settle()

    def click_table(self, column_px, row_px=48, table=0):
        grid = self.page.get_by_test_id("stDataFrame").nth(table)
        grid.scroll_into_view_if_needed()
        box = grid.bounding_box()
        self.page.mouse.move(box["x"] + column_px, box["y"] + row_px)
        self.page.mouse.click(box["x"] + column_px, box["y"] + row_px, delay=50)
        self.settle()

    def type_in_table(self, column_px, text):
        self.click_table(column_px)
        self.page.keyboard.press("Enter")
        self.page.locator(".gdg-input").fill(text)
        self.page.wait_for_timeout(200)
        self.page.keyboard.press("Enter")
        self.settle()

    def upload(self, content, box=0):
        file = {"name": "upload.dat", "mimeType": "application/octet-stream", "buffer": content}
        self.page.locator("input[type=file]").nth(box).set_input_files(file)
        self.page.wait_for_timeout(500)
        self.settle()

    def download(self, label):
        with self.page.expect_download(timeout=60_000) as waiting:
            self.page.get_by_role("button", name=label, exact=True).click()
        return waiting.value.path()

    def colour_at(self, lon, lat):
        return self.colour_on_screen(*self.pixel_of(lon, lat))

    def colour_on_screen(self, x, y):
        """The commonest colour round a pixel."""
        clip = {"x": x - 4, "y": y - 4, "width": 9, "height": 9}
        image = Image.open(io.BytesIO(self.page.screenshot(clip=clip))).convert("RGB")
        return "#{:02x}{:02x}{:02x}".format(*max(image.getcolors())[1])

    def finish(self):
        self.problems += self.page.get_by_test_id("stException").all_inner_texts()
        self.page.close()
        assert self.problems == []
