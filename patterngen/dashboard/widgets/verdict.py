"""The verdict as a page's headline."""

import streamlit as st

from patterngen.measure.results import Result
from patterngen.views.drawing.verdict import verdict_html


def show(result: Result) -> None:
    st.html(f'<div class="ui-headline">{verdict_html(result)}</div>')
