"""Start the dashboard's server."""

import os
import re
import tomllib
from collections.abc import Sequence
from pathlib import Path

_HERE = Path(__file__).parent
_CONFIG = (_HERE if (_HERE / ".streamlit").is_dir() else _HERE.parent) / ".streamlit" / "config.toml"


def launch(streamlit_options: Sequence[str]) -> int:
    """Run Streamlit with the project's theme and settings, from any folder.

    They go in as Streamlit's environment variables, so the user's options and variables win.
    """
    for section, settings in tomllib.loads(_CONFIG.read_text(encoding="utf-8")).items():
        for name, value in settings.items():
            variable = re.sub("(?<=[a-z])(?=[A-Z])", "_", f"streamlit_{section}_{name}").upper()
            os.environ.setdefault(variable, str(value).lower() if isinstance(value, bool) else str(value))

    from streamlit.web import cli

    return cli.main(["run", str(_HERE / "app.py"), *streamlit_options], prog_name="streamlit")
