"""Results go to standard output; notices and progress go to standard error."""

import json
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from patterngen.progress import Progress, no_progress, reporting_waits

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def say(message: str) -> None:
    print(_plain(message), file=sys.stderr)


def notify(notices: Iterable[str]) -> None:
    for notice in notices:
        say(f"Note: {notice}")


def print_json(data: dict[str, Any]) -> None:
    print(json.dumps(data, indent=2))


def print_text(text: str, first: str = "", rest: str = "") -> None:
    """A paragraph: wrapped on a terminal, and one line in a file or pipe."""
    width = min(shutil.get_terminal_size().columns, 110) if sys.stdout.isatty() else sys.maxsize
    print(textwrap.fill(_plain(text), width, initial_indent=first, subsequent_indent=rest))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Names in the first column, figures in the others. Nothing is ever cut off."""
    table = [list(header), *([_plain(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    table.insert(1, ["-" * width for width in widths])
    for name, *figures in table:
        cells = (cell.rjust(width) for cell, width in zip(figures, widths[1:], strict=True))
        print("  ".join([name.ljust(widths[0]), *cells]))


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Shown only on a terminal, and gone afterwards."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich.console import Console
    from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
    from rich.progress import Progress as Bar

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    with Bar(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=1)

        def report(stage: str, share: float | None) -> None:
            # A share of 1 would stop the bar's clock.
            bar.update(task, description=_plain(stage), completed=min(share or 0, 0.999))

        with reporting_waits(report):
            yield report


def _plain(text: str) -> str:
    """Names from a file must not steer the terminal."""
    return _CONTROL.sub(lambda match: " " if match[0].isspace() else repr(match[0])[1:-1], text)
