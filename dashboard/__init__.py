"""The Streamlit dashboard. It holds no science and is not part of the Python API."""
