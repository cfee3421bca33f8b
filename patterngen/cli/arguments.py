"""The command line's flags. Scripts depend on them: add freely, rename nothing."""

from argparse import Action, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn, get_args

from patterngen.errors import InputError
from patterngen.io.logs.options import Lifecycle
from patterngen.settings import Count, Matching, Oracle, Settings

_LOG = "XES, MXML, CSV, XLSX or Parquet; also gzipped or zipped"
_MODEL = "PNML, BPMN or PTML"


class _Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would stop working when a like flag is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"patterngen {version('patterngen')}")
        parser.exit()


def parse(argv: Sequence[str] | None) -> Namespace:
    parser = _Parser(
        prog="patterngen",
        description="Which process model generalizes better, where it fails, and what to change. "
        "Without a command, opens the dashboard.",
    )
    parser.add_argument(
        "--port", type=_port, help="of the dashboard; default 8501 or the next free"
    )
    parser.add_argument("--host", default="127.0.0.1", help="to listen on; default %(default)s")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser window")
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", title="commands", metavar="[COMMAND]")

    def command(name: str, summary: str) -> ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary)

    score = command("score", "Score models against a log.")
    score.add_argument("log", metavar="LOG", type=Path, help=_LOG)
    score.add_argument("models", metavar="MODEL", type=Path, nargs="+", help=_MODEL)
    score.add_argument("--baselines", action="store_true", help="add three other measures")
    score.add_argument("--report", metavar="FILE.html", type=Path, help="write an HTML report")

    inspect = command("inspect", "Show what is read from a log or a model.")
    inspect.add_argument("file", metavar="LOG|MODEL", type=Path)

    discover = command("discover", "Discover a model from a log.")
    discover.add_argument("log", metavar="LOG", type=Path, help=_LOG)
    discover.add_argument("--miner", choices=("split", "inductive"), required=True)
    discover.add_argument("-o", "--output", metavar="MODEL.pnml", type=Path, required=True)
    discover.add_argument("--epsilon", type=float, help="Split Miner's parallelism; default 0.1")
    discover.add_argument("--eta", type=float, help="Split Miner's filter; default 0.4")
    discover.add_argument("--noise", type=float, help="Inductive Miner's filter; default 0.2")

    improve = command("improve", "Apply the best edits to a model, within a precision budget.")
    improve.add_argument("log", metavar="LOG", type=Path, help=_LOG)
    improve.add_argument("model", metavar="MODEL", type=Path, help=_MODEL)
    improve.add_argument("-o", "--output", metavar="BETTER.pnml", type=Path, help="save the net")
    improve.add_argument(
        "--precision-budget", metavar="DROP", type=float, help="precision to give up; default 0.1"
    )

    paper = command("paper", "Recompute the tables of the paper that defines the measure.")
    paper.add_argument("folder", metavar="FOLDER", type=Path, nargs="?", help="of the public logs")
    paper.add_argument("--budget", type=float, metavar="SECONDS", help="for each baseline measure")

    for each in (score, inspect, improve):
        each.add_argument("--json", action="store_true", help="print JSON instead of tables")
    for each in (score, improve):
        _add_settings(each)
    for each in (score, inspect, discover, improve):
        _add_log_options(each)
    for each in (score, inspect, improve):
        _add_model_options(each, binds=each is not inspect)
    return parser.parse_args(argv)


def _add_settings(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the measure")
    for name, kind, meaning in (
        ("oracle", Oracle, "what makes two activities concurrent"),
        ("noise", None, "filter of the alpha and overlap oracles, 0 to 1"),
        ("count", Count, "what the filter counts"),
        ("occurrence", None, "local oracle: how often both must be possible, 0 to 1"),
        ("balance", None, "local oracle: how far their shares may differ, 0 to 1"),
        ("matching", Matching, "credit an order by its events, or only as a whole"),
        ("budget", None, "seconds per model, after which the score is estimated"),
    ):
        group.add_argument(
            f"--{name}",
            type=str if kind else float,
            choices=get_args(kind) or None,
            default=getattr(Settings, name),
            help=f"{meaning}; default %(default)s",
        )


def _add_log_options(parser: ArgumentParser) -> None:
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
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1252")
    group.add_argument("--separator", metavar="CHARACTER", help="between a CSV file's columns")
    group.add_argument("--sheet", metavar="NAME", help="of a workbook")


def _add_model_options(parser: ArgumentParser, *, binds: bool) -> None:
    group = parser.add_argument_group("reading the models")
    group.add_argument("--pool", metavar="NAME", help="where a file holds several pools or nets")
    if binds:
        for flag, metavar, meaning in (
            ("--silent", "LABEL", "make a label silent"),
            ("--map", "LABEL=ACTIVITY", "read a label as an activity of the log"),
        ):
            group.add_argument(
                flag, metavar=metavar, action="append", default=[], help=f"{meaning}; repeatable"
            )


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 2**16):
        raise ArgumentTypeError(f"a port is a number from 1 to 65535, not {text!r}")
    return int(text)
