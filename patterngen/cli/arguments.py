"""Parsing the command line."""

from argparse import Action, ArgumentParser, Namespace
from collections.abc import Sequence
from typing import Any, NoReturn

from patterngen.cli.commands import dashboard, discover, improve, inspect, paper, recommend, score
from patterngen.errors import InputError

COMMANDS = {
    "score": score,
    "inspect": inspect,
    "discover": discover,
    "improve": improve,
    "recommend": recommend,
    "paper": paper,
}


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
    """The flags, and as `run` the function that carries the command out."""
    parser = _Parser(
        prog="patterngen",
        description="Which process model generalizes better, where it fails, and what to change. "
        "Without a command, opens the dashboard.",
    )
    dashboard.declare(parser)
    parser.set_defaults(run=dashboard.run)
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", title="commands", metavar="[COMMAND]")
    for name, command in COMMANDS.items():
        own = commands.add_parser(name, help=command.SUMMARY, description=command.SUMMARY)
        command.declare(own)
        own.set_defaults(run=command.run)
    return parser.parse_args(argv)
