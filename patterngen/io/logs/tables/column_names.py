"""What a column's name says about its role, in English, German, Spanish, Dutch and French."""

import re
import unicodedata
from typing import Literal, NamedTuple

Side = Literal["start", "end", "any"]

_ID = "(id|identifier|identifiant|identificador|key|n[or]?|num(ber|mer|ero)?|code|codigo|ref)"
_OF = "(del?|dela|du|d|of)?"
_CASE = "(case|trace|fall|caso|zaak|casus|cas|(proc(ess)?|prozess|proces)inst(ance|anz|antie)?)"
_FILE = "(vorgangs?|dossier|expediente|instance|instanz|instancia|instantie|geval|geschaftsfall)"
_OBJECT = (
    "((purchase|sales|work)?order|po|ticket|incident|issue|patient|application|claim|request"
    "|invoice|session|process|auftrags?|bestell(ung)?|belegs?|antrags?|rechnungs?|prozess|pedido"
    "|solicitud|orden|factura|paciente|proceso|aanvraag|bestelling|commande|demande|affaire)"
)
_ACTIVITY = "(activity|aktivitae?t(en|s)?|actividad|activiteit|activite|atividade|attivita)"
_STEP = (
    "(event|task|(process)?step|ereignis|taetigkeit|tatigkeit|aufgabe|(prozess|arbeits)?schritt"
    "|evento|tarea|paso|gebeurtenis|taak|(proces)?stap|handeling|evenement|tache|etape)"
)
_ACTION = "(act|action|operation|aktion|accion|actie|handling|transaction)"
_LABEL = "(name|label|naam|nom|nombre|libelle|bezeichnung|description|text|en)"
_STATUS = "(status|state|stage|estado|statut)"


def _either_side(noun: str, word: str) -> str:
    return f"{noun}{word}|{word}{_OF}l?{noun}"


# Best first. Two columns that fit the same pattern are a question for the user.
CASE = (
    "(case|trace)conceptname",
    _either_side(_CASE, _ID),
    f"{_CASE}(name)?",
    f"{_either_side(_FILE, _ID)}|{_FILE}",
    f".*{_CASE}(id|key|number|nummer|nr)|caseid.*",
)
CASE_IF_REPEATED = (_either_side(_OBJECT, _ID), _OBJECT, "id")
ACTIVITY = (
    "(event)?conceptname",
    _ACTIVITY,
    _either_side(_ACTIVITY, _LABEL),
    f"{_ACTIVITY}(type?|de|es|fr|nl)",
    _either_side(_STEP, _LABEL),
    _either_side(_ACTIVITY, _ID),
    _STEP,
    f"{_STEP}type?|{_ACTION}{_LABEL}?",
    f"(?!last|prev|next).*{_ACTIVITY}(type|{_LABEL})?",
    f"(to|new|next|target|neuer|nieuwe|nuevo|nouveau){_STATUS}{_LABEL}?|{_STATUS}(to|new|neu)|tostring",
    f"vorgang|{_STATUS}",
)
PLAIN_ACTIVITY = ACTIVITY[:4]
"""Names that leave no doubt, whatever the column holds."""
ORDER = (
    "sort(ing|ierung|order|key|index|nr)?|reihenfolge|volgorde|volgnummer"
    "|(event|activity|step)?(seq(uence)?(n[or]?|num(ber)?)?)|(event|activity|step)(order|index)",
)
LIFECYCLE = ("(event)?lifecycle(transition|id|state|status)?|lebenszyklus|levenscyclus",)

_START = "start(ed)?|begin(n|ning)?|anfangs?|inicio|inicial|comienzo|aanvangs?|debut|from|von"
_END = (
    "end(e|ed)?|complet(ed?|ion)|finish(ed)?|stop|abschluss|fin(al|alizacion)?|einde?|to|bis"
    "|abgeschlossen|termino"
)
_MOMENT = (
    "time|stamp|date|ts|epoch|when|zeit|stempel|punkt|datum|uhrzeit|fecha|hora|marca|tiempo"
    "|temporal|tijds?|stip|heure|horodatage|temps|data|moment"
)
_FILLER = (
    "event|activity|ereignis|evento|at|on|of|de|du|y|et|und|en|and|am|utc|gmt|local|unix|iso|ms|s"
    "|millis|sec(onds)?|dt|occurred"
)
_DURATION = re.compile("dura|duur|duree|dauer|elapsed|spent|wait|zone|(ing|lead|cycle|service)time")


class TimeName(NamedTuple):
    side: Side
    pure: bool
    """Whether the name says nothing else: "End time", but not "Due date"."""
    timely: bool
    """Whether the name has a word for a moment."""


def bare(name: str) -> str:
    """Lower-case ASCII letters and digits, less a remark in brackets at the end."""
    name = re.sub(r"(?<=\S)\s*[(\[][^()\[\]]*[)\]]$", "", name)
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", name).lower())[:48]


def rank(name: str, patterns: tuple[str, ...]) -> int | None:
    """The first of the patterns that the name fits."""
    text = bare(name)
    return next((i for i, pattern in enumerate(patterns) if re.fullmatch(pattern, text)), None)


def time_name(name: str) -> TimeName:
    text = bare(name)
    pure = bool(re.fullmatch(f"({_START}|{_END}|{_MOMENT}|{_FILLER})+", text))
    words = re.sub("(?<=[a-z])(?=[A-Z])", " ", name)
    tokens = [bare(word) for word in re.split(r"[\W_]+", words)]
    other = f"({_MOMENT}|{_FILLER})*"
    side: Side = "any"
    if any(re.fullmatch(f"{other}({_START}){other}", token) for token in (text, *tokens)):
        side = "start"
    elif any(re.fullmatch(f"{other}({_END}){other}", token) for token in (text, *tokens)):
        side = "end"
    timely = bool(re.search("time|date|zeit|datum|fecha|hora|tijd|heure|horodat|epoch", text))
    timely |= pure and not re.fullmatch(f"({_START}|{_END}|{_FILLER}|data)+", text)
    return TimeName(side, pure and (timely or side != "any"), timely and not is_duration(name))


def is_order(name: str) -> bool:
    """bupaR's `.order` is one, but `Order` is more likely a case."""
    return name == ".order" or rank(name, ORDER) is not None


def is_duration(name: str) -> bool:
    return bool(_DURATION.search(bare(name)))
