"""`patterngen improve`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from patterngen.cli.flags import (
    MODEL_HELP,
    add_json,
    add_model_options,
    add_settings,
    gather,
    given,
    mapping_of,
    read_models,
)
from patterngen.cli.log_flags import add_log, add_log_options, check_order, log_of_flags
from patterngen.cli.outputs import check_net_output, write_net
from patterngen.cli.terminal import notify, print_json, print_text, progress_bar
from patterngen.settings import Settings

SUMMARY = "Apply the best edits to a model, so that it allows more, less or both."


def declare(parser: ArgumentParser) -> None:
    add_log(parser)
    parser.add_argument("model", metavar="MODEL", type=Path, help=MODEL_HELP)
    parser.add_argument(
        "-o", "--output", metavar="BETTER.pnml", type=Path, help="save the net, as PNML or BPMN"
    )
    parser.add_argument(
        "--precision-budget", metavar="DROP", type=float, help="precision to give up; default 0.1"
    )
    parser.add_argument(
        "--direction",
        choices=("widen", "tighten", "both"),
        help="allow more, allow less, or do what raises the overall figure; default widen",
    )
    parser.add_argument(
        "--fitness-budget",
        metavar="DROP",
        type=float,
        help="fitness, and generalization, to give up by tightening; default 0.03",
    )
    parser.add_argument(
        "--include-thin", action="store_true", help="also widen for findings on thin evidence"
    )
    add_json(parser)
    add_settings(parser)
    add_log_options(parser)
    add_model_options(parser, binds=True)


def run(arguments: Namespace) -> None:
    from patterngen import api
    from patterngen.cli import printing
    from patterngen.views.text.ideas import idea_sentence

    check_net_output(arguments.output, [arguments.log, arguments.model])
    check_order(arguments.log)
    settings, nets = gather(Settings, arguments), read_models([arguments.model], arguments.pool)
    with progress_bar() as progress:
        log = log_of_flags(arguments.log, arguments, progress)
        choices = given(
            arguments, "precision_budget", "direction", "fitness_budget", "include_thin"
        )
        mapping = mapping_of(arguments, nets)
        better = api.improve(log, nets[0], settings, mapping=mapping, progress=progress, **choices)
    notices = [*log.notices, *better.before.score.patterns.notices, *better.before.notices]
    notify(notices)
    if arguments.json:
        print_json({**better.to_dict(), "notices": notices})
    else:
        for number, edit in enumerate(better.edits, 1):
            print_text(idea_sentence(edit), f"{number:2}. ", "    ")
        print_text(better.reason)
        print()
        printing.print_scores({"Before": better.before, "After": better.after})
    if arguments.output:
        write_net(arguments.output, better.net)
