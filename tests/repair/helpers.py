from patterngen import measure
from patterngen.log import log_of
from patterngen.net import net_of
from patterngen.patterns import find_patterns
from patterngen.repair import advise, improve, ranked
from patterngen.settings import Settings

DEFAULTS = Settings()


def scored(log, net, settings=DEFAULTS):
    score = measure.score(find_patterns(log, settings), net, budget=settings.budget)
    return measure.summarise(score, settings.matching)


def advice_for(log, net, settings=DEFAULTS):
    return list(advise(scored(log, net, settings), settings.matching))


def best_idea(traces, net):
    """For traces of one-letter activities and a net in the text notation."""
    return ranked(advice_for(log_of(traces.split()), net_of(net)))[0]


def improved(log, net, settings=DEFAULTS, **options):
    return improve(find_patterns(log, settings), net, settings, **options)
