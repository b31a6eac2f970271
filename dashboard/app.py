"""The script that Streamlit runs on every interaction."""

from dashboard.map_files import head_start

head_start()

from dashboard.shell import run  # noqa: E402  (slow the first time)

run()
