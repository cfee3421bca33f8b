"""What each figure and setting means, for tooltips. The texts hold no Markdown or HTML."""

from collections.abc import Mapping

DEFINITIONS: Mapping[str, str] = {
    "generalization": "How well the model allows behaviour that the log suggests but may not "
    "show: more rounds of its repeats, and all orders of its concurrent work. It is the mean "
    "fulfilment of all patterns, by weight; 1 is best. Read it beside precision, because a model "
    "that allows everything scores 1.",
    "repetitive": "Generalization over the repetitive patterns alone: where the log repeats "
    "something, can the model go on repeating it?",
    "concurrent": "Generalization over the concurrent patterns alone: where the log suggests "
    "that activities are concurrent, does the model allow all their orders?",
    "fitness": "How much of the log the model can replay: 1 minus the cost of the best "
    "alignments as a share of the worst. At 1, every case fits.",
    "precision": "How much of what the model allows the log uses. After each step of each case, "
    "the activities that cases go on with, as a share of those that the model allows. A low "
    "value means that the model is too permissive.",
    "excess": "How much of what the model allows the log rules out: steps that no case takes and "
    "that go against at least 95% of the cases, such as skipping an activity that always comes "
    "first. Unseen but plausible steps cost nothing. 0 is best. It errs low for a model that "
    "fits badly, so read it beside precision.",
    "overall": "The figure to rank by when you must take one model: the harmonic mean of "
    "generalization, fitness and precision, so a model has to do well on all three. It is "
    "patterngen's own, not the paper's.",
    "thin evidence": "Two activities count as concurrent, but one of their two orders makes up "
    "less than a twentieth of the cases that show either. Those few may be recording errors, so "
    "look at them before you change the model.",
    "solid generalization": "Generalization without the concurrency that rests on thin evidence.",
    "excess finding": "The excess steps that break the same rule about one activity: it is "
    "skipped, repeated, followed by what should come before it, or not in the log at all. The "
    "findings add up to the excess.",
    "size": "Places, transitions and arcs together. A smaller net is easier to read.",
    "loss": "The generalization that a finding costs. The losses of all findings add up to 1 "
    "minus the generalization.",
    "fulfilment": "The share of a pattern that the model follows, from 0 to 1, judged by the "
    "optimal alignment that is best for the pattern.",
    "weight": "The cases that a pattern stands for. A case counts once for each pattern that it "
    "holds.",
    "cases": "The cases that hold at least one of the finding's patterns.",
    "finding": "All patterns that ask the same of a model: to repeat the same body, or to allow "
    "the same activities in any order.",
    "pattern": "One repeat, or one stretch of concurrent events, at one place in a trace.",
    "variant": "A distinct sequence of activities. Many cases can follow the same variant.",
    "oracle": "The rule that decides from the log which activities are concurrent.",
    "noise": "How rare an order may be and still count. One activity must directly follow the "
    "other in more than this share of their steps; with overlap, they must overlap in more than "
    "this share of the cases that hold both. Higher values find less concurrency.",
    "count": "Whether the noise filter counts each variant once, or once per case.",
    "occurrence": "For the local oracle: how often each of two activities must be offered "
    "together with the other, as a share of its occurrences. Higher values find less concurrency.",
    "balance": "For the local oracle: how far the shares of the two activities may differ. Lower "
    "values find less concurrency.",
    "matching": "How a concurrent pattern is judged: by the share of its events that the model "
    "follows (partial), or by the share of its orders that it follows in full (interleavings).",
    "budget": "Seconds per model. A score that needs longer is estimated, and shown with its "
    "range.",
    "alpha-plus": "Two activities are concurrent if each directly follows the other often "
    "enough, unless the log shows them alternating as a loop (both a b a and b a b).",
    "alpha": "Two activities are concurrent if each directly follows the other often enough.",
    "overlap": "Two activities are concurrent if they overlap in time often enough. It needs a "
    "log with start times.",
    "local": "Two activities are concurrent only in those parts of the process where the log "
    "shows both orders.",
    "partial": "A concurrent pattern is fulfilled by the share of its events that the model "
    "follows, over all orders.",
    "interleavings": "A concurrent pattern is fulfilled by the share of its orders in which the "
    "model follows all its events. This is the stricter matching.",
}
