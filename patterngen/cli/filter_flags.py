"""The flags that filter a log, in every command that reads one."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields, replace

from patterngen.cli.flags import given
from patterngen.io.logs.filters import LogFilter

_ALL = LogFilter()


def add_filter_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("filtering the log, in this order")
    for flag, name, meaning in (
        ("--starts-with", "starts_with", "keep the cases that start with it"),
        ("--ends-with", "ends_with", "keep the cases that end with it"),
        ("--drop-activity", "drop_activities", "leave out its events"),
    ):
        group.add_argument(
            flag, dest=name, metavar="ACTIVITY", action="append", help=f"{meaning}; repeatable"
        )
    for flag, meaning in (
        ("--min-activity", "leave out the activities that a smaller share of the cases holds"),
        ("--top-variants", "keep the fewest variants that cover this share of the cases"),
    ):
        group.add_argument(flag, metavar="SHARE", type=float, help=f"{meaning}, 0 to 1")


def filter_of_flags(arguments: Namespace, otherwise: LogFilter = _ALL) -> LogFilter:
    return replace(otherwise, **given(arguments, *(field.name for field in fields(LogFilter))))
