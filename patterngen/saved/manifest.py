"""A workspace to and from its archive: the manifest, and the members that it names."""

from contextlib import suppress
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from patterngen.errors import InputError
from patterngen.io import limits
from patterngen.io.logs.filters import LogFilter, filter_log
from patterngen.io.models.bpmn.origin import origin_of, saved_origin, with_saved_origin
from patterngen.net import Net
from patterngen.progress import Progress, no_progress
from patterngen.saved.archive import MANIFEST, Archive, content_of, json_bytes, packed
from patterngen.saved.contents import History, Provenance, Saved, SavedModel
from patterngen.saved.log_json import log_json, log_of_json
from patterngen.saved.net_pnml import exact_pnml, net_of_pnml
from patterngen.saved.values import Value, notices_json, notices_of
from patterngen.settings import Count, Matching, Oracle, Settings

FORMAT = "patterngen workspace"
VERSION = 1

_LOG = "log.json"
_DIAGRAM_BYTES = 3 * limits.MODEL_BYTES
"""JSON's escapes can make a text three times as long."""
# The words that version 1 can hold. Another one needs another version.
_ORIGINS: tuple[Provenance, ...] = ("upload", "sample", "discovery", "edit")
_ORACLES: tuple[Oracle, ...] = ("alpha-plus", "alpha", "overlap", "local")
_COUNTS: tuple[Count, ...] = ("variants", "cases")
_MATCHINGS: tuple[Matching, ...] = ("partial", "interleavings")

Members = dict[str, bytes]


def saved_bytes(saved: Saved) -> bytes:
    """The file. It is read back first, since one that does not open would be found out too late."""
    members: Members = {_LOG: json_bytes(log_json(saved.log))} if saved.log else {}
    manifest = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": f"patterngen {version('patterngen')}",
        "log": _LOG if saved.log else None,
        "filter": _filter_json(saved.filter),
        "settings": _settings_json(saved.settings),
        "models": [_model_json(m, f"models/{at}", members) for at, m in enumerate(saved.models)],
    }
    data = packed({MANIFEST: json_bytes(manifest, indent=2), **members})
    try:
        _contents(Archive(data), no_progress)
    except InputError as error:
        raise InputError(f"The workspace cannot be saved. {error}") from None
    return data


def read_saved(source: Path | bytes, name: str, progress: Progress = no_progress) -> Saved:
    """All that the file holds, checked, or an `InputError`. `name` is the file's, for messages."""
    data = content_of(source) if isinstance(source, Path) else source
    try:
        return _contents(Archive(data), progress)
    except _Newer as error:
        raise InputError(f"{name} {error}") from None
    except InputError as error:
        raise InputError(f"{name} is damaged, or is no saved workspace. {error}") from None


class _Newer(InputError):
    pass


def _contents(archive: Archive, progress: Progress) -> Saved:
    manifest = archive.json(MANIFEST)
    if (found := manifest["version"].of(int)) > VERSION:
        raise _Newer(
            f"was saved by a newer patterngen, in format version {found}. "
            f"This one opens version {VERSION}: upgrade patterngen to open the file."
        )
    manifest["version"].within(1, VERSION)
    manifest["format"].among([FORMAT])
    log, keep = None, _filter(manifest["filter"])
    if member := manifest["log"].or_none(str):
        log = log_of_json(archive.json(member, limits.WORKBOOK_BYTES), progress)
        filter_log(log, keep)  # So that a filter that does not fit is refused with the file.
    entries, models = manifest["models"].entries(), []
    for at, entry in enumerate(entries):
        progress("Reading the models", at / len(entries))
        models.append(_model(entry, len(entries), archive))
    return Saved(log, keep, tuple(models), _settings(manifest["settings"]))


def _filter_json(keep: LogFilter) -> dict[str, Any]:
    return {
        "starts_with": keep.starts_with,
        "ends_with": keep.ends_with,
        "drop_activities": keep.drop_activities,
        "min_activity": keep.min_activity,
        "top_variants": keep.top_variants,
    }


def _filter(entry: Value) -> LogFilter:
    return LogFilter(
        starts_with=entry["starts_with"].list_of(str),
        ends_with=entry["ends_with"].list_of(str),
        drop_activities=entry["drop_activities"].list_of(str),
        min_activity=entry["min_activity"].of(float),
        top_variants=entry["top_variants"].of(float),
    )


def _settings_json(settings: Settings) -> dict[str, Any]:
    return {
        "oracle": settings.oracle,
        "noise": float(settings.noise),
        "count": settings.count,
        "occurrence": float(settings.occurrence),
        "balance": float(settings.balance),
        "matching": settings.matching,
        "budget": float(settings.budget),
    }


def _settings(entry: Value) -> Settings:
    return Settings(
        oracle=entry["oracle"].among(_ORACLES),
        noise=entry["noise"].of(float),
        count=entry["count"].among(_COUNTS),
        occurrence=entry["occurrence"].of(float),
        balance=entry["balance"].of(float),
        matching=entry["matching"].among(_MATCHINGS),
        budget=entry["budget"].of(float),
    )


def _model_json(model: SavedModel, folder: str, members: Members) -> dict[str, Any]:
    return {
        "name": model.name,
        "origin": model.origin,
        "about": model.about,
        "net": _net_json(model.net, f"{folder}/net", members),
        "mapping": dict(model.mapping),
        "history": model.history and _history_json(model.history, folder, members),
    }


def _model(entry: Value, models: int, archive: Archive) -> SavedModel:
    mapping, history = entry["mapping"], entry["history"]
    return SavedModel(
        name=entry["name"].of(str),
        net=_net(entry["net"], archive),
        origin=entry["origin"].among(_ORIGINS),
        about=entry["about"].of(str),
        mapping={label: mapping[label].or_none(str) for label in mapping.of(dict)},
        history=None if history.is_null else _history(history, models, archive),
    )


def _history_json(history: History, folder: str, members: Members) -> dict[str, Any]:
    edits = [
        {"text": text, "before": _net_json(net, f"{folder}/before-edit-{at}", members)}
        for at, (text, net) in enumerate(history.edits)
    ]
    return {"source": history.source, "source_name": history.source_name, "edits": edits}


def _history(entry: Value, models: int, archive: Archive) -> History:
    edits = [(e["text"].of(str), _net(e["before"], archive)) for e in entry["edits"].entries()]
    if not edits:
        raise entry["edits"].wrong("is empty")
    source = None if entry["source"].is_null else entry["source"].within(0, models - 1)
    return History(source, entry["source_name"].of(str), tuple(edits))


def _net_json(net: Net, stem: str, members: Members) -> dict[str, Any]:
    members[f"{stem}.pnml"] = exact_pnml(net)
    if own := saved_origin(net):
        diagram = {"bpmn": own["xml"], "pool": own["pool"], "recorded_events": own["events"]}
        members[f"{stem}.diagram.json"] = json_bytes(diagram)
    return {
        "name": net.name,
        "pnml": f"{stem}.pnml",
        "diagram": f"{stem}.diagram.json" if own else None,
        "notices": notices_json(net.notices),
        "settled_labels": sorted(net.literal),
    }


def _net(entry: Value, archive: Archive) -> Net:
    member = entry["pnml"].of(str)
    net = replace(
        net_of_pnml(archive.read(member), member),
        name=entry["name"].of(str),
        notices=notices_of(entry["notices"]),
        literal=frozenset(entry["settled_labels"].list_of(str)),
    )
    diagram = entry["diagram"].or_none(str)
    return _with_diagram(net, archive.json(diagram, _DIAGRAM_BYTES)) if diagram else net


def _with_diagram(net: Net, entry: Value) -> Net:
    """The saved net is what counts, so it opens even if its diagram no longer gives that net."""
    own = {
        "xml": entry["bpmn"].of(str),
        "pool": entry["pool"].or_none(str),
        "events": entry["recorded_events"].list_of(str),
    }
    with suppress(InputError):
        if origin_of(drawn := with_saved_origin(net, own)):
            return drawn
    notice = "The saved BPMN diagram does not match the saved net, so its layout is not used."
    return replace(net, notices=(*net.notices, notice))
