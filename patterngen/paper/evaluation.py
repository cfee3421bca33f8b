"""The paper's evaluation, recomputed."""

from collections.abc import Iterator
from pathlib import Path

from patterngen.paper.examples import CONCURRENT_LOG, ORIGINAL_LOG
from patterngen.paper.nine_nets import nine_net_tables
from patterngen.paper.public_logs import log_files, public_log_tables
from patterngen.progress import Progress, no_progress
from patterngen.settings import Settings


def evaluation(
    folder: Path | None = None, *, budget: float = Settings.budget, progress: Progress = no_progress
) -> Iterator[str]:
    """Markdown, a table at a time. `folder` holds public logs, which are known by their counts."""
    Settings(budget=budget)  # refuses a bad budget before anything is printed
    files = [] if folder is None else log_files(folder)
    yield "Where the paper's figure differs from ours, it follows in brackets.\n"
    for log in (ORIGINAL_LOG, CONCURRENT_LOG):
        yield from nine_net_tables(log, budget, progress)
    if files:
        yield from public_log_tables(files, budget, progress)
    else:
        yield "For the tables on the public logs, give a folder that holds them.\n"
