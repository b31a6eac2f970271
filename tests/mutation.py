"""Break the science one small change at a time, and list the changes that no test notices. Not run in CI.

    uv run -m tests.mutation hazard/motion [--tests tests/motion tests/calc] [--share 0.5] [--only EARLIER_OUTPUT]

Each change runs, in a forked process, the quickest of the tests that reach its line. The usual tools pass over
module constants and dataclasses, which is where the coefficients are. Needs Linux or macOS.

A change to a compiled loop is compiled afresh, which takes seconds. This tries them all uncompiled:

    NUMBA_DISABLE_JIT=1 uv run -m tests.mutation hazard/calc/compiled*.py --tests tests/calc/test_compiled.py
"""

import argparse
import ast
import contextlib
import gc
import importlib.machinery
import json
import os
import random
import signal
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

SWAPS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult, ast.Pow: ast.Mult}
SWAPS |= {ast.BitAnd: ast.BitOr, ast.BitOr: ast.BitAnd, ast.And: ast.Or, ast.Or: ast.And, ast.USub: ast.UAdd}
SWAPS |= {ast.Lt: ast.Gt, ast.LtE: ast.Gt, ast.Gt: ast.Lt, ast.GtE: ast.Lt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq}
NAMES = {"min": "max", "minimum": "maximum", "sin": "cos", "any": "all", "floor": "ceil", "log": "log10"}
NAMES |= {new: old for old, new in NAMES.items()}
# Limits of input, wording and types are not science.
PASSED_OVER_CALLS = {"Message", "InputError", "require_range", "require_number", "dataclass", "lru_cache"}
SECONDS_OF_TESTS = 4.0
# Numba's cache may miss a change to its files or to the constants that they import, or else keep it for good.
COMPILED = ("calc/compiled", "STAND_INS =", "TILE_KM =")


def science(node):
    """The nodes under this one that could change a result."""
    if isinstance(node, ast.Call) and getattr(node.func, "id", None) in PASSED_OVER_CALLS:
        return
    yield node
    for name, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and name not in ("annotation", "returns"):
                yield from science(child)


def mutate(node):
    """Change a node in place, if it is of a kind that is changed. Negligible guards such as 1e-12 are left."""
    if isinstance(node, ast.Constant) and type(node.value) in (int, float) and not 0 < node.value <= 1e-5:
        node.value = node.value * 1.2 if isinstance(node.value, float) and node.value else node.value + 1
    elif isinstance(node, ast.Compare) and type(node.ops[0]) in SWAPS:
        node.ops[0] = SWAPS[type(node.ops[0])]()
    elif type(getattr(node, "op", None)) in SWAPS:
        node.op = SWAPS[type(node.op)]()
    elif isinstance(node, ast.Attribute) and node.attr in NAMES:
        node.attr = NAMES[node.attr]
    elif isinstance(node, ast.Name) and node.id in ("min", "max"):
        node.id = NAMES[node.id]
    else:
        return False
    return True


def changes(path):
    """The number, line and description of each change to a file."""
    text = path.read_text(encoding="utf-8")
    for number, node in reversed(list(enumerate(science(ast.parse(text))))):
        if mutate(node):
            before = " ".join(ast.get_source_segment(text, node).split())
            line = text.splitlines()[node.lineno - 1].strip()
            yield number, node.lineno, f"{before[:40]}  in  {line[:80]}"


def in_child(work, seconds):
    """The exit status of a forked process that does the work in silence."""
    if (child := os.fork()) == 0:
        signal.alarm(seconds)
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        status = 1
        try:
            status = int(work())
        finally:
            os._exit(status)
    return os.waitpid(child, 0)[1]


def run_tests(arguments, plugins=()):
    import hypothesis
    import pytest

    # A failing example need not be made smaller.
    hypothesis.settings.register_profile("quick", phases=[hypothesis.Phase.generate])
    hypothesis.settings.load_profile("quick")
    quiet = ["-o", "addopts=", "-p", "no:cacheprovider", "-p", "no:unraisableexception", "--assert=plain", "--tb=no"]
    return pytest.main([*quiet, *arguments], list(plugins))


def survey(tests, out):
    """Run the tests unchanged, and save how long each takes, which lines it reaches, and what they import."""
    import coverage

    measuring, seconds = coverage.Coverage(data_file=None, source=["hazard"]), {}

    class Plugin:
        def pytest_runtest_setup(self, item):
            importlib.import_module("hazard.cache").kept.clear()  # or only the first to want a result would reach it
            measuring.switch_context(item.nodeid)

        def pytest_runtest_logreport(self, report):
            seconds[report.nodeid] = seconds.get(report.nodeid, 0) + report.duration

    measuring.start()
    status = run_tests(tests, [Plugin()])
    measuring.stop()
    data = measuring.get_data()
    reached = {path: data.contexts_by_lineno(path) for path in data.measured_files()}
    libraries = [name for name in sys.modules if name.partition(".")[0] not in ("hazard", "dashboard", "tests")]
    out.write_text(json.dumps([seconds, reached, libraries]))
    return status


def warm_up(libraries):
    """Do once what every fork would do."""
    import numba

    for library in libraries:
        with contextlib.suppress(ImportError):
            importlib.import_module(library)
    numba.njit(lambda: 0)()
    gc.freeze()


def run_changed(path, number, is_compiled, tests, folder):
    """Run the tests in the order given. The first to fail leaves its name in the folder."""
    import numba
    import pytest

    class Plugin:
        @pytest.hookimpl(trylast=True)
        def pytest_collection_modifyitems(self, items):
            items.sort(key=lambda item: tests.index(item.nodeid))

        @pytest.hookimpl(tryfirst=True)
        def pytest_runtest_makereport(self, item, call):
            if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
                (folder / "failed").write_text(item.nodeid)
                os._exit(1)

    if is_compiled:
        os.environ["NUMBA_CACHE_DIR"] = str(folder)
        numba.core.config.reload_config()
    tree = ast.parse(path.read_text(encoding="utf-8"))
    mutate(list(science(tree))[number])
    loader = importlib.machinery.SourceFileLoader
    unchanged = loader.get_code
    loader.get_code = lambda self, name: (
        compile(tree, path, "exec") if Path(self.path) == path else unchanged(self, name)
    )
    return run_tests(tests, [Plugin()])


def quickest(tests, seconds):
    """One case of each test first, then the next case of each, for as long as there is time."""
    seen, ranked = defaultdict(int), []
    for test in sorted(tests, key=seconds.get):
        seen[test.partition("[")[0]] += 1
        ranked.append((seconds[test] * seen[test.partition("[")[0]] ** 0.5, test))
    chosen, spent = [], 0
    for _, test in sorted(ranked):
        if spent < SECONDS_OF_TESTS:
            chosen.append(test)
            spent += seconds[test]
    return chosen


def is_noticed(path, number, is_compiled, tests, last_failed):
    """Tests that have just failed go first, since the next change is likely to be theirs too."""
    tests = sorted(tests, key=lambda test: -last_failed.get(test, 0))
    with tempfile.TemporaryDirectory() as folder:
        status = in_child(lambda: run_changed(path, number, is_compiled, tests, Path(folder)), 60)
        for note in Path(folder).glob("failed"):
            last_failed[note.read_text()] = max(last_failed.values(), default=0) + 1
    return status != 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--tests", nargs="+", help="default: the folders that mirror the paths")
    parser.add_argument("--share", type=float, default=1.0, help="of the changes, taken at random")
    parser.add_argument("--only", type=Path, help="an earlier run's output: try its survivors again")
    options = parser.parse_args()
    files = [file for path in options.paths for file in (sorted(path.rglob("*.py")) if path.is_dir() else [path])]
    tests = options.tests or sorted({f"tests/{file.parts[1]}" for file in files})
    again = options.only and {tuple(line.split(None, 1)) for line in options.only.read_text().splitlines()}
    again = again and {(place.partition(":")[0], what) for place, what in again}

    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "survey.json")
        if in_child(lambda: survey(tests, out), 3600):
            sys.exit("The tests fail with nothing changed.")
        seconds, reached, libraries = json.loads(out.read_text())
    warm_up(libraries)

    tried = survived = 0
    for file in files:
        by_line, last_failed = reached.get(str(file.resolve()), {}), {}
        anywhere = {test for found in by_line.values() for test in found if test}
        for number, line, what in sorted(changes(file)):
            if random.Random(f"{file} {what}").random() > options.share or (again and (str(file), what) not in again):
                continue
            # A line that runs only on import is a constant, which any test of the file may depend on.
            chosen = quickest(
                {test for test in by_line.get(str(line), []) if test} or anywhere or set(seconds), seconds
            )
            tried += 1
            is_compiled = any(mark in f"{file} {what}" for mark in COMPILED)
            if not is_noticed(file.resolve(), number, is_compiled, chosen, last_failed):
                survived += 1
                print(f"{file}:{line} {what}", flush=True)
    print(f"Of {tried} changes, {survived} went unnoticed.")


if __name__ == "__main__":
    main()
