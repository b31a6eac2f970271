from benchmarks.client import Client
from tests.browser.driver import serving


def test_a_visitor_who_is_there_as_the_server_starts_gets_the_map(tmp_path):
    """As a window that was left open is."""
    with serving(tmp_path) as (address, _):
        client = Client(address)
        client.rerun()
        client.socket.close()
    assert "Kanto 1923" in client.text()
