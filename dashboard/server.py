"""The web server that `yoshin app` runs: Streamlit's, with a gate before its uploads."""

from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from dashboard.local import NoLocalCompression
from dashboard.state.upload_room import UploadGate

app = st.App(Path(__file__).with_name("app.py"), middleware=[Middleware(UploadGate), Middleware(NoLocalCompression)])
