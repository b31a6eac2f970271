"""The script that Streamlit runs on every interaction."""

from dashboard.loading import LOADING
from dashboard.map_files import head_start

head_start()

with LOADING:
    from dashboard.shell import run  # slow the first time

run()
