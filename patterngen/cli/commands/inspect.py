"""`patterngen inspect`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from patterngen.cli.flags import add_json, add_model_options
from patterngen.cli.log_flags import add_log_options
from patterngen.cli.terminal import notify, print_json, print_text, progress_bar
from patterngen.net import Net

SUMMARY = "Show what is read from a log, a model or a saved workspace."


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="LOG|MODEL", type=Path)
    add_json(parser)
    add_log_options(parser)
    add_model_options(parser, binds=False)


def run(arguments: Namespace) -> None:
    from patterngen.cli import printing
    from patterngen.cli.workspaces import workspace_of_flags
    from patterngen.io.formats import kind_of
    from patterngen.io.models.read import read_model
    from patterngen.saved import is_saved

    if not is_saved(arguments.file, arguments.file.name) and kind_of(arguments.file) == "model":
        _inspect_model(read_model(arguments.file, pool=arguments.pool), arguments.json)
        return
    with progress_bar() as progress:
        space, log = workspace_of_flags(arguments.file, arguments, progress)
    models = [model.name for model in space.models]
    notify(log.notices)
    if arguments.json:
        variants = [{"activities": v.activities, "count": v.count} for v in log.variants]
        facts = {"log": log.counts(), "variants": variants, "notices": log.notices}
        extras = {"filter": log.filter, "models": models}
        print_json(facts | {key: value for key, value in extras.items() if value})
    else:
        printing.print_log(log)
        if models:
            print()
            print_text(f"Saved models: {', '.join(models)}")


def _inspect_model(net: Net, as_json: bool) -> None:
    from patterngen.alignment import TooManyMarkings, Unbounded, explore
    from patterngen.cli import printing

    notices = list(net.notices)
    bounded: bool | None = True
    try:
        graph = explore(net)
    except (Unbounded, TooManyMarkings) as obstacle:
        bounded = False if isinstance(obstacle, Unbounded) else None
        notices.append(str(obstacle))
    else:
        if not graph.can_finish.all():
            runs = "Some runs get" if graph.can_finish[0] else "No run is complete: the net gets"
            notices.append(f"{runs} stuck {graph.stuck_at()}.")
    facts = {
        "places": len(net.places),
        "transitions": len(net.transitions),
        "silent": net.silent,
        "labels": net.labels,
        "bounded": bounded,
    }
    notify(notices)
    if as_json:
        print_json({"model": facts, "notices": notices})
    else:
        printing.print_model(net.name, facts)
