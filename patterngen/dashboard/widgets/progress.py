"""Shows jobs on a page, and runs the page again when one of them has news."""

from collections.abc import Sequence
from html import escape
from typing import Any

import streamlit as st

from patterngen.dashboard.state.jobs import Job
from patterngen.dashboard.widgets import text

_POLL_SECONDS = 0.5


def watch(jobs: Sequence[Job[Any]], key: str) -> None:
    """Progress and a way to cancel for jobs that run, the cause for those that failed.

    Pass the jobs whose value the page did not use: one that is done by now runs the page again.
    """
    for number, job in enumerate(jobs):
        if job.state == "failed":
            text.failure(f"{job.title} failed.", job.error)
        elif job.state == "cancelled":
            with st.container(horizontal=True, vertical_alignment="center"):
                text.note("info", f"{job.title} was cancelled.")
                st.button("Start again", key=f"{key}-again-{number}", on_click=job.start)
    follow([job for job in jobs if job.state in ("running", "done")], key)


def follow(jobs: Sequence[Job[Any]], key: str) -> None:
    """Only the progress of jobs that run."""
    if not jobs:
        return
    seen = [job.news for job in jobs]
    ended = any(job.state != "running" for job in jobs)

    @st.fragment(run_every=_POLL_SECONDS)
    def bars() -> None:
        if ended or seen != [job.news for job in jobs]:
            st.rerun()
        for job in jobs:
            with st.container(horizontal=True, vertical_alignment="center", border=True):
                st.html(_bar(job))
                st.button("Cancel", key=f"{key}-cancel-{id(job)}", on_click=job.cancel)

    with st.container(key=f"{key}-progress"):
        bars()


def _bar(job: Job[Any]) -> str:
    share = job.share
    bar = '<i class="ui-unknown">' if share is None else f'<i style="width:{share:.1%}">'
    stage = job.stage if share is None else f"{job.stage}, {share:.0%}"
    return (
        f'<div class="ui-job" role="status"><b>{escape(job.title)}</b> <span>{escape(stage)}</span>'
        f"<div>{bar}</i></div></div>"
    )
