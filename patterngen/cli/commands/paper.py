"""`patterngen paper`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from patterngen.cli.flags import given

SUMMARY = "Recompute the tables of the paper that defines the measure."


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", type=Path, nargs="?", help="of the public logs")
    parser.add_argument("--budget", type=float, metavar="SECONDS", help="for each baseline measure")


def run(arguments: Namespace) -> None:
    from patterngen.paper.evaluation import evaluation

    for table in evaluation(arguments.folder, **given(arguments, "budget")):
        print(table, flush=True)
