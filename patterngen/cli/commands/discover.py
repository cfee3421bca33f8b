"""`patterngen discover`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from patterngen.cli.flags import given
from patterngen.cli.log_flags import add_log, add_log_options, log_of_flags
from patterngen.cli.outputs import check_net_output, write_net
from patterngen.cli.terminal import notify, print_text, progress_bar
from patterngen.errors import InputError

SUMMARY = "Discover a model from a log."


def declare(parser: ArgumentParser) -> None:
    add_log(parser)
    parser.add_argument("--miner", choices=("split", "split-2018", "inductive"), required=True)
    parser.add_argument(
        "-o",
        "--output",
        metavar="MODEL.pnml",
        type=Path,
        required=True,
        help="PNML or BPMN, by its suffix",
    )
    parser.add_argument("--epsilon", type=float, help="Split Miner's parallelism; default 0.1")
    parser.add_argument("--eta", type=float, help="Split Miner's filter; default 0.4")
    parser.add_argument("--noise", type=float, help="Inductive Miner's filter; default 0.2")
    parser.add_argument("--budget", type=float, metavar="SECONDS", help="for mining; default 30")
    add_log_options(parser)


def run(arguments: Namespace) -> None:
    from patterngen import api
    from patterngen.discovery import Recipe

    check_net_output(arguments.output, [arguments.log])
    parameters = given(arguments, "epsilon", "eta", "noise")
    for name in parameters.keys() - Recipe(arguments.miner).parameters.keys():
        raise InputError(f"--{name} is not a parameter of --miner {arguments.miner}.")
    with progress_bar() as progress:
        log = log_of_flags(arguments.log, arguments, progress)
        net = api.discover(
            log, arguments.miner, progress=progress, **parameters, **given(arguments, "budget")
        )
    notify([*log.notices, *net.notices])
    write_net(arguments.output, net)
    print_text(f"{net.name}: {len(net.places)} places, {len(net.transitions)} transitions")
