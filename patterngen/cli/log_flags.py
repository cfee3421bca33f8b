"""The flags that say how a log is read, and reading it so."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import get_args

from patterngen.cli.filter_flags import add_filter_options, filter_of_flags
from patterngen.cli.flags import gather
from patterngen.errors import InputError
from patterngen.io.logs.filters import filter_log
from patterngen.io.logs.options import Lifecycle, ReadOptions
from patterngen.log import Log
from patterngen.progress import Progress


def add_log(parser: ArgumentParser) -> None:
    formats = "XES, MXML, CSV, XLSX, XLS, ODS or Parquet; also gzipped or zipped"
    parser.add_argument("log", metavar="LOG", type=Path, help=formats)


def add_log_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading the log")
    group.add_argument(
        "--lifecycle",
        choices=get_args(Lifecycle),
        default="auto",
        help="which events count; auto leaves out start events where there are complete ones",
    )
    group.add_argument("--classifier", metavar="NAME", help="XES: what names an activity")
    for name, holds in (
        ("case", "case ids"),
        ("activity", "activities"),
        ("time", 'end times; "" for none'),
        ("start", 'start times; "" for none'),
        ("lifecycle-column", 'lifecycle transitions; "" for none'),
        ("order", 'numbers that order events of the same time; "" for as listed'),
    ):
        group.add_argument(f"--{name}", metavar="COLUMN", help=f"tables: the column of {holds}")
    order = group.add_mutually_exclusive_group()
    for flag, day_first, date in (("day", True, "2 March"), ("month", False, "3 February")):
        order.add_argument(
            f"--{flag}-first",
            dest="day_first",
            action="store_const",
            const=day_first,
            help=f"02/03 is {date}",
        )
    group.add_argument(
        "--time-format", metavar="FORMAT", help="tables: as for strptime, such as %%d.%%m.%%Y"
    )
    group.add_argument(
        "--drop-duplicates",
        action="store_true",
        help="tables: keep only the first of rows that are equal in every cell",
    )
    group.add_argument(
        "--merge-names",
        action="store_true",
        help="merge activities that differ only in letter case, spacing or a last full stop",
    )
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1252")
    group.add_argument("--separator", metavar="CHARACTER", help="between a CSV file's columns")
    group.add_argument("--sheet", metavar="NAME", help="of a workbook")
    add_filter_options(parser)


def log_of_flags(path: Path, arguments: Namespace, progress: Progress) -> Log:
    from patterngen.io.logs.read import read_log

    keep = filter_of_flags(arguments)
    return filter_log(read_log(path, gather(ReadOptions, arguments), progress=progress), keep)


def check_order(log: Path) -> None:
    from patterngen.io.formats import kind_of

    # A pipe can be read only once.
    if log.is_file() and kind_of(log) == "model":
        raise InputError(f"{log.name} is a model, not an event log. The log comes first.")
