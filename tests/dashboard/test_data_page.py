import pytest

from dashboard.local import is_local
from dashboard.views.data.examples import FILES
from hazard.io import read_ground, read_sites
from hazard.io.drawings import read_drawing


@pytest.mark.parametrize("language", ["en", "ja"])
def test_every_template_and_example_loads_with_nothing_to_correct(language):
    readers = {"sites": read_sites, "ground": read_ground, "lines": read_drawing}
    for kind, (make, template, example) in FILES.items():
        for name in (template, example):
            assert readers[kind]((name, make(language, name == template))).notes == ()


def test_only_a_visitor_at_the_computer_itself_may_install():
    here = {"Host": "localhost:8501"}
    assert is_local("localhost", here)
    assert is_local("::1", {"Host": "[::1]:8501"})
    assert is_local("localhost", here | {"Origin": "http://localhost:8501"})
    assert not is_local("localhost", here | {"Origin": "https://yoshin.example"})
    assert not is_local("0.0.0.0", here)
    assert not is_local(None, here)
    assert not is_local("localhost", {"Host": "yoshin.example"})
    assert not is_local("localhost", here | {"X-Forwarded-For": "192.0.2.1"})
