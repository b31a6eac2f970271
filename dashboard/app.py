"""The script that Streamlit runs on every interaction."""

from dashboard.shell import run

run()
