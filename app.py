"""The dashboard: `patterngen` or `streamlit run app.py` starts here. The pages are in `pages/`."""

from patterngen.dashboard import shell

shell.run()
