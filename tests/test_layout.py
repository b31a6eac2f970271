"""Data flows one way, and so do the imports."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# Each part may import those before it, and itself.
HAZARD = "_resources messages moments geodesy source site motion occurrence calibrated calc planning report io"
HAZARD += " catalog tsunami longterm cli _api __init__"
DASHBOARD = "loading local text map_files state map widgets views shell app server launch __init__"
# The costly half of hazard knows nothing of the cheap one, nor the cheap one of it.
APART = {("occurrence", "source"), ("occurrence", "site"), ("occurrence", "motion"), ("longterm", "tsunami")}


def imports(package):
    """Each module of a package, with each module or name that it imports, inside functions too."""
    for path in sorted((ROOT / package).rglob("*.py")):
        module = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((module, alias.name.split(".")) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((module, [*node.module.split("."), alias.name]) for alias in node.names)


@pytest.mark.parametrize(("package", "order"), [("hazard", HAZARD.split()), ("dashboard", DASHBOARD.split())])
def test_imports_go_one_way(package, order):
    wrong = []
    for module, imported in imports(package):
        if imported[0] == package:
            part = imported[1] if len(imported) > 1 and imported[1] in order else "__init__"
            if order.index(part) > order.index(module[1]) or (module[1], part) in APART:
                wrong.append((".".join(module), ".".join(imported)))
    assert wrong == []


def test_the_library_knows_nothing_of_the_dashboard_nor_one_page_of_another():
    assert [module for module, imported in imports("hazard") if imported[0] in ("dashboard", "streamlit")] == []
    between_views = [
        (module, imported)
        for module, imported in imports("dashboard")
        if module[1] == "views" and imported[:2] == ["dashboard", "views"] and imported[2] != module[2]
    ]
    assert between_views == []


def test_few_modules_lie_at_the_top():
    assert len(list((ROOT / "hazard").glob("*.py"))) <= 8
