"""The uploader and the samples."""

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from patterngen.dashboard.state import loading
from patterngen.dashboard.state.workspace import File, Workspace
from patterngen.dashboard.widgets import text
from patterngen.samples import SAMPLES

_FORMATS = (
    "Drop a log (XES, MXML, CSV, Excel, ODS, Parquet) and any number of models (PNML, BPMN, PTML) "
    "here, plain or zipped, or a saved workspace."
)
_REPLACES = "A new log replaces this one; a workspace also replaces the models and settings."


def uploader(space: Workspace) -> None:
    """One place for logs and models alike; each is known by its content."""
    key = f"upload-{st.session_state.get('uploads', 0)}"

    def take() -> None:
        # A busy browser may report the files again after they were taken, as `DeletedFile`s.
        uploads = [upload for upload in st.session_state[key] if isinstance(upload, UploadedFile)]
        if not uploads:
            return
        loading.upload(space, (File(upload.name, upload.getvalue()) for upload in uploads))
        for upload in uploads:
            _release(upload.file_id)
        # A new key empties the uploader: the files now belong to the workspace.
        st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1

    with st.container(gap="xsmall"):
        st.file_uploader(
            "Event log and models",
            accept_multiple_files=True,
            key=key,
            on_change=take,
            label_visibility="collapsed",
        )
        then = _REPLACES if space.log else "A log alone is enough."
        text.caption(f"{_FORMATS} {then}")


def samples(space: Workspace) -> None:
    grid = st.grid(4, min_column_width=230, border=True)
    for sample in SAMPLES:
        with grid.cell():
            text.heading(sample.title)
            text.caption(sample.description)
            st.space("stretch")
            st.button(
                "Load sample",
                key=f"sample-{sample.key}",
                type="primary" if sample is SAMPLES[0] and not space.log else "secondary",
                on_click=loading.load_sample,
                args=(space, sample),
            )


def _release(file_id: str) -> None:
    """Streamlit would hold every upload for as long as the browser's tab is open."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)
