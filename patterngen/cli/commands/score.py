"""`patterngen score`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from patterngen.cli.flags import (
    add_json,
    add_model_options,
    add_optional_models,
    add_settings,
    read_models,
)
from patterngen.cli.log_flags import add_log, add_log_options, check_order
from patterngen.cli.outputs import check_output, write
from patterngen.cli.terminal import notify, print_json, progress_bar, say
from patterngen.errors import InputError
from patterngen.net import Net

SUMMARY = "Score models against a log, or score a saved workspace (a .patterngen file as LOG)."


def declare(parser: ArgumentParser) -> None:
    add_log(parser)
    add_optional_models(parser, "with none, Split Miner and Inductive Miner are compared")
    parser.add_argument("--baselines", action="store_true", help="add three other measures")
    parser.add_argument("--report", metavar="FILE.html", type=Path, help="write an HTML report")
    parser.add_argument(
        "--save",
        metavar="FILE.patterngen",
        type=Path,
        help="save the log, filter, models and settings as a workspace",
    )
    add_json(parser)
    add_settings(parser)
    add_log_options(parser)
    add_model_options(parser, binds=True)


def run(arguments: Namespace) -> None:
    from patterngen.api.evaluating import evaluate_mapped
    from patterngen.cli import printing
    from patterngen.cli.workspaces import models_of_flags, workspace_of_flags
    from patterngen.saved import saved_bytes

    _check_files(arguments)
    nets = read_models(arguments.models, arguments.pool)
    _name_unbounded_places(nets)
    with progress_bar() as progress:
        space, log = workspace_of_flags(arguments.log, arguments, progress)
        models = models_of_flags(space, log, nets, arguments, progress)
        mapped = [(replace(model.net, name=model.name), model.mapping) for model in models]
        result = evaluate_mapped(log, mapped, space.settings, arguments.baselines, progress)
    notify(result.notices)
    if arguments.json:
        print_json(result.to_dict())
    else:
        printing.print_result(result)
    if arguments.report:
        from patterngen.views.exports.report import report_html

        write(arguments.report, report_html(result).encode())
    if arguments.save:
        write(arguments.save, saved_bytes(replace(space, models=models)))


def _check_files(arguments: Namespace) -> None:
    from patterngen.saved import SUFFIX, is_saved

    if arguments.save and not arguments.save.name.lower().endswith(SUFFIX):
        raise InputError(f"Cannot write {arguments.save}: a workspace's name ends in {SUFFIX}.")
    for output in (arguments.report, arguments.save):
        check_output(output, [arguments.log, *arguments.models])
    if not is_saved(arguments.log, arguments.log.name):
        check_order(arguments.log)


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
