"""`patterngen score`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from patterngen.cli.flags import (
    MODEL_HELP,
    add_json,
    add_model_options,
    add_settings,
    gather,
    mapping_of,
    read_models,
)
from patterngen.cli.log_flags import add_log, add_log_options, check_order, log_of_flags
from patterngen.cli.outputs import check_output, write
from patterngen.cli.terminal import notify, print_json, progress_bar, say
from patterngen.errors import InputError
from patterngen.net import Net
from patterngen.settings import Settings

SUMMARY = "Score models against a log."


def declare(parser: ArgumentParser) -> None:
    add_log(parser)
    parser.add_argument("models", metavar="MODEL", type=Path, nargs="+", help=MODEL_HELP)
    parser.add_argument("--baselines", action="store_true", help="add three other measures")
    parser.add_argument("--report", metavar="FILE.html", type=Path, help="write an HTML report")
    add_json(parser)
    add_settings(parser)
    add_log_options(parser)
    add_model_options(parser, binds=True)


def run(arguments: Namespace) -> None:
    from patterngen import api
    from patterngen.cli import printing

    check_output(arguments.report, [arguments.log, *arguments.models])
    check_order(arguments.log)
    settings, nets = gather(Settings, arguments), read_models(arguments.models, arguments.pool)
    _name_unbounded_places(nets)
    with progress_bar() as progress:
        result = api.evaluate(
            log_of_flags(arguments.log, arguments, progress),
            nets,
            settings,
            mapping=mapping_of(arguments, nets),
            baselines=arguments.baselines,
            progress=progress,
        )
    notify(result.notices)
    if arguments.json:
        print_json(result.to_dict())
    else:
        printing.print_result(result)
    if arguments.report:
        from patterngen.views.exports.report import report_html

        write(arguments.report, report_html(result).encode())


def _name_unbounded_places(nets: Sequence[Net]) -> None:
    """At once, since such a net can take its whole budget."""
    from patterngen.alignment import Unbounded, automaton_of

    for net in nets:
        try:
            automaton_of(net)
        except Unbounded as unbounded:
            say(f"{net.name}: place {unbounded.place} fills up; searching for alignments.")
        except InputError:
            continue  # reported when the net is scored
