"""Where the dashboard's files are, in a checkout or in an installed wheel."""

from pathlib import Path


def app_root() -> Path:
    """The folder that holds `app.py`, `pages/`, `sample_data/` and `.streamlit/`."""
    package = Path(__file__).resolve().parent
    bundled = package / "_app"
    return bundled if bundled.is_dir() else package.parent
