"""`patterngen recommend`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from patterngen.cli.flags import (
    add_json,
    add_model_options,
    add_optional_models,
    add_settings,
    gather,
    given,
    mapping_of,
    read_models,
)
from patterngen.cli.log_flags import add_log, add_log_options, check_order, log_of_flags
from patterngen.cli.outputs import check_net_output, write_net
from patterngen.cli.terminal import notify, print_json, print_text, progress_bar
from patterngen.messages import counted
from patterngen.settings import Settings

if TYPE_CHECKING:
    from patterngen.recommendation import Recommendation

SUMMARY = "Find the best model for a log, and check it on cases that it has not seen."


def declare(parser: ArgumentParser) -> None:
    add_log(parser)
    add_optional_models(parser, "the search starts from them too")
    parser.add_argument(
        "-o", "--output", metavar="BEST.pnml", type=Path, help="save the net, as PNML or BPMN"
    )
    parser.add_argument(
        "--budget", dest="seconds", type=float, help="for the whole search; default 60"
    )
    parser.add_argument("--seed", type=int, help="decides which cases are set aside; default 0")
    add_json(parser)
    add_settings(parser, budget=False)
    add_log_options(parser)
    add_model_options(parser, binds=True)


def run(arguments: Namespace) -> None:
    from patterngen import api

    check_net_output(arguments.output, [arguments.log, *arguments.models])
    check_order(arguments.log)
    settings, nets = gather(Settings, arguments), read_models(arguments.models, arguments.pool)
    options = given(arguments, "seed")
    if arguments.seconds is not None:
        options["budget"] = arguments.seconds
    with progress_bar() as progress:
        log, mapping = log_of_flags(arguments.log, arguments, progress), mapping_of(arguments, nets)
        best = api.recommend(log, nets, settings, mapping=mapping, progress=progress, **options)
    notify(best.notices)
    if arguments.json:
        print_json(best.to_dict())
    else:
        _print(best)
    if arguments.output:
        write_net(arguments.output, best.net)


def _print(best: "Recommendation") -> None:
    from patterngen.cli import printing

    edits = f"with {counted(len(best.edits), 'edit')}:" if best.edits else "as it is."
    print_text(f"The best model found is {best.start}, {edits}")
    for number, edit in enumerate(best.edits, 1):
        print_text(f"{edit.description}.", f"{number:2}. ", "    ")
    if best.held_out is not None:
        print()
        print_text(f"On the {best.held_out.cases:,} cases that were set aside:")
        printing.print_scores({model.name: model for model in best.held_out.models})
