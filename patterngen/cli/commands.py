"""What each command does."""

from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from patterngen import api
from patterngen.alignment import TooManyMarkings, Unbounded, automaton_of, explore
from patterngen.cli import printing
from patterngen.cli.terminal import notify, print_json, print_text, progress_bar, say
from patterngen.errors import InputError
from patterngen.io.formats import kind_of
from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.read import read_log
from patterngen.io.models.pnml.writing import pnml_of
from patterngen.io.models.read import pools_of, read_model
from patterngen.log import Log
from patterngen.net import Net
from patterngen.progress import Progress
from patterngen.settings import Settings


def _score(arguments: Namespace) -> None:
    _check_output(arguments.report, [arguments.log, *arguments.models])
    _check_order(arguments.log)
    settings, nets = _gather(Settings, arguments), _read_models(arguments.models, arguments.pool)
    _name_unbounded_places(nets)
    with progress_bar() as progress:
        result = api.evaluate(
            _read_log(arguments.log, arguments, progress),
            nets,
            settings,
            mapping=_mapping(arguments, nets),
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

        _write(arguments.report, report_html(result).encode())


def _name_unbounded_places(nets: Sequence[Net]) -> None:
    """At once, since such a net can take its whole budget."""
    for net in nets:
        try:
            automaton_of(net)
        except Unbounded as unbounded:
            say(f"{net.name}: place {unbounded.place} fills up; searching for alignments.")
        except InputError:
            continue  # reported when the net is scored


def _inspect(arguments: Namespace) -> None:
    if kind_of(arguments.file) == "model":
        _inspect_model(read_model(arguments.file, pool=arguments.pool), arguments.json)
        return
    with progress_bar() as progress:
        log = _read_log(arguments.file, arguments, progress)
    notify(log.notices)
    if arguments.json:
        variants = [{"activities": v.activities, "count": v.count} for v in log.variants]
        print_json({"log": log.counts(), "variants": variants, "notices": log.notices})
    else:
        printing.print_log(log)


def _inspect_model(net: Net, as_json: bool) -> None:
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


def _discover(arguments: Namespace) -> None:
    _check_net_output(arguments.output, [arguments.log])
    own = ("epsilon", "eta") if arguments.miner == "split" else ("noise",)
    parameters = _given(arguments, "epsilon", "eta", "noise")
    for name in parameters.keys() - own:
        raise InputError(f"--{name} is not a parameter of --miner {arguments.miner}.")
    with progress_bar() as progress:
        log = _read_log(arguments.log, arguments, progress)
        net = api.discover(log, arguments.miner, progress=progress, **parameters)
    notify([*log.notices, *net.notices])
    _write(arguments.output, pnml_of(net))
    print_text(f"{net.name}: {len(net.places)} places, {len(net.transitions)} transitions")


def _improve(arguments: Namespace) -> None:
    from patterngen.views.text.ideas import idea_sentence

    _check_net_output(arguments.output, [arguments.log, arguments.model])
    _check_order(arguments.log)
    settings, nets = _gather(Settings, arguments), _read_models([arguments.model], arguments.pool)
    with progress_bar() as progress:
        log = _read_log(arguments.log, arguments, progress)
        budget, mapping = _given(arguments, "precision_budget"), _mapping(arguments, nets)
        better = api.improve(log, nets[0], settings, mapping=mapping, progress=progress, **budget)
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
        _write(arguments.output, pnml_of(better.net))


def _paper(arguments: Namespace) -> None:
    from patterngen.paper.evaluation import evaluation

    for table in evaluation(arguments.folder, **_given(arguments, "budget")):
        print(table, flush=True)


COMMANDS: dict[str, Callable[[Namespace], None]] = {
    "score": _score,
    "inspect": _inspect,
    "discover": _discover,
    "improve": _improve,
    "paper": _paper,
}


def _gather(kind: type[Any], arguments: Namespace) -> Any:
    """A dataclass from the flags that are named after its fields."""
    return kind(**_given(arguments, *(field.name for field in fields(kind))))


def _given(arguments: Namespace, *names: str) -> dict[str, Any]:
    values = vars(arguments)
    return {name: values[name] for name in names if values.get(name) is not None}


def _read_log(path: Path, arguments: Namespace, progress: Progress) -> Log:
    return read_log(path, _gather(ReadOptions, arguments), progress=progress)


def _read_models(paths: Sequence[Path], pool: str | None) -> list[Net]:
    """Among several files, `pool` is for those that offer a choice."""
    chooses = [pool is not None and (len(paths) == 1 or bool(pools_of(path))) for path in paths]
    return [read_model(p, pool=pool if c else None) for p, c in zip(paths, chooses, strict=True)]


def _mapping(arguments: Namespace, nets: Sequence[Net]) -> dict[str, str | None]:
    mapping: dict[str, str | None] = dict.fromkeys(arguments.silent)
    labels = {label for net in nets for label in net.labels}
    for entry in arguments.map:
        # A label may itself hold `=`.
        cuts = [k for k, letter in enumerate(entry[:-1]) if letter == "="]
        if not cuts:
            raise InputError(f"--map takes LABEL=ACTIVITY, not {entry!r}.")
        cut = next((k for k in cuts if entry[:k] in labels), cuts[0])
        mapping[entry[:cut]] = entry[cut + 1 :]
    return mapping


def _check_order(log: Path) -> None:
    # A pipe can be read only once.
    if log.is_file() and kind_of(log) == "model":
        raise InputError(f"{log.name} is a model, not an event log. The log comes first.")


def _check_net_output(path: Path | None, inputs: Sequence[Path]) -> None:
    if path and path.suffix.lower() in (".bpmn", ".ptml"):
        raise InputError(f"Cannot write {path}: models are written as PNML, so name it .pnml.")
    _check_output(path, inputs)


def _check_output(path: Path | None, inputs: Sequence[Path]) -> None:
    """Before the work, so that none of it is lost."""
    if path is None:
        return
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder.")
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise InputError(f"{path} is an input, and would be overwritten. Choose another name.")


def _write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    say(f"Wrote {path}")
