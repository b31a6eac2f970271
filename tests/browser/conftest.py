import os

import pytest

from tests.browser.driver import Visitor, chromium, chromium_path, serving


@pytest.fixture(scope="package")
def browser():
    if chromium_path() is None and "CI" not in os.environ:
        pytest.skip("no Chromium on PATH or in YOSHIN_CHROMIUM")
    with chromium() as running:
        yield running


@pytest.fixture(scope="package")
def address(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as (url, _):
        yield url


@pytest.fixture
def visit(browser, address):
    visitors = []

    def open_page(path="", **options):
        visitors.append(Visitor(browser, path if path.startswith("http") else f"{address}/{path}", **options))
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        visitor.finish()
