"""Each direction's best edit for a round of applying, and what it must meet to be applied."""

from collections.abc import Sequence
from functools import partial
from operator import attrgetter
from typing import NamedTuple, Protocol

from patterngen.measure.results import ExcessFinding, Finding, ModelResult
from patterngen.patterns.rules import LEAST_SUPPORT
from patterngen.progress import Progress
from patterngen.repair.advising import FINDINGS_TRIED, largest_findings, lowered
from patterngen.repair.climbing import Chooser, Lead
from patterngen.repair.conditions import NOISE, Flaw
from patterngen.repair.edits.edit import Direction
from patterngen.repair.idea import Advice, Idea, demand_of, precision_of, share_won
from patterngen.repair.structure.parsing import structure_of
from patterngen.repair.structure.tree import paths
from patterngen.repair.tightening.candidates import Candidate, Hopes
from patterngen.repair.tightening.trials import TighteningTrials
from patterngen.repair.trials import Trials
from patterngen.settings import Matching

LEAST_MERIT = 0.05
LEAST_RETURN = 0.25
"""The generalization that a widening edit must gain per precision that it costs."""
LEAST_OVERALL_GAIN = 0.001
"""With both directions. Less does not carry over to other cases."""
_FITNESS_AT_A_SEAM = 0.001
_TIGHTENINGS_TRIED = 10
_RIVALS = 1
_GUESS_ERROR, _GUESS_NOISE = 3, 0.01
"""An edit is not tried if it is guessed to cost this many times the budget left, and this more."""


class Limits(NamedTuple):
    """What one go of edits keeps to."""

    least_precision: float
    least_fitness: float = 0
    least_generalization: float = 0
    direction: Direction = "widen"
    include_thin: bool = False

    @classmethod
    def below(
        cls,
        model: ModelResult,
        precision_budget: float,
        fitness_budget: float,
        direction: Direction,
        include_thin: bool,
    ) -> "Limits":
        fitness, precision = model.fitness or 0, model.precision or 0
        least = fitness - fitness_budget, model.generalization - fitness_budget
        return cls(precision - precision_budget, *least, direction, include_thin)

    def hold_for(self, idea: Idea) -> bool:
        """An edit is held only to the budget that its direction spends."""
        after = idea.after
        if not idea.tightens:
            return precision_of(after) >= self.least_precision - NOISE
        fit = (after.fitness or 0) >= self.least_fitness - NOISE
        return fit and after.generalization >= self.least_generalization - NOISE

    def worthwhile(self, idea: Idea) -> bool:
        if self.direction == "both" and idea.overall_gain < LEAST_OVERALL_GAIN:
            return False
        if idea.tightens:
            return idea.merit >= LEAST_MERIT or idea.excess_removed > (idea.after.excess or 0)
        return idea.merit >= LEAST_MERIT and idea.gain >= LEAST_RETURN * idea.precision_lost

    def allow(self, idea: Idea) -> bool:
        return self.worthwhile(idea) and self.hold_for(idea)


class Side(Protocol):
    def best(self, model: ModelResult, known: Sequence[Advice], progress: Progress) -> Idea | None:
        """`known` is advice for this model that need not be sought again."""

    def why_none(self) -> str:
        """After a round without an idea."""


class Widener:
    def __init__(self, matching: Matching, limits: Limits) -> None:
        self._matching, self._limits = matching, limits
        self._chooser = Chooser[Idea](attrgetter("merit"))

    def best(self, model: ModelResult, known: Sequence[Advice], progress: Progress) -> Idea | None:
        trials = Trials(model, self._matching)
        # The first choice is among the ideas that a user sees; later ones spare related findings.
        advise = trials.own_advice if self._chooser.known else trials.advise
        findings = largest_findings(model, include_thin=self._limits.include_thin)
        self._model = model
        self._advice = {one.finding: one for one in known if one.finding in findings}

        def follow(finding: Finding) -> Idea | None:
            if finding not in self._advice:
                self._advice[finding] = advise(finding, progress)
            allowed = filter(self._limits.allow, self._advice[finding].ideas)
            return next((idea for idea in allowed if not _mends_a_seam(idea)), None)

        return self._chooser.best(Lead(demand_of(f), partial(follow, f)) for f in findings)

    def why_none(self) -> str:
        model, advice = self._model, self._advice.values()
        ideas = [idea for one in advice for idea in one.ideas]
        if not len(model.score.patterns):
            return "The log has no patterns under these settings, so there is nothing to win."
        if not advice and any(finding.loss > 0 for finding in model.findings):
            return "The unfulfilled findings rest on thin evidence, and are left alone."
        if not advice:
            return "The model fulfils every pattern."
        if any(map(self._limits.allow, ideas)):
            return "The net's loops explain the further findings: their cases fit already."
        if any(map(self._limits.worthwhile, ideas)):
            return "Every further idea worth making would exceed the precision budget."
        if ideas:
            return "Every further idea gains too little for what it costs in precision and size."
        why = max(advice, key=lambda one: one.finding.loss).reason or ""
        return f"No idea holds for the findings that were tried. For the largest, {lowered(why)}"


def _mends_a_seam(idea: Idea) -> bool:
    """Two rounds of a loop with a parallel block, `a b` and `b a`, look like a repeat of `b`.

    They can look like concurrency too. So an edit that gains mostly there, whichever finding it
    was built for, must also make real cases fit.
    """
    if (idea.after.fitness or 0) - (idea.before.fitness or 0) >= _FITNESS_AT_A_SEAM:
        return False
    trees = structure_of(idea.before.score.net).trees
    blocks = (path for tree in trees for path in paths(tree) if path[-1].operator == "parallel")
    loops = {frozenset(n.activities) for path in blocks for n in path if n.operator == "loop"}
    seams = (
        f for f in idea.before.findings if any(loop.issuperset(f.activities) for loop in loops)
    )
    return sum(f.loss * share_won(idea.after, f) for f in seams if f.loss > 0) > idea.gain / 2


class Tightener:
    """The findings share their edits, since one edit often mends several."""

    def __init__(self, matching: Matching, limits: Limits) -> None:
        self._matching, self._limits = matching, limits
        self._chooser = Chooser[Idea](attrgetter("merit"), _RIVALS)
        self._hopes: Hopes = {}
        self._over_budget = False

    def best(self, model: ModelResult, known: Sequence[Advice], progress: Progress) -> Idea | None:
        self._model = model
        if not model.excess_findings:
            return None
        shortened = bool(self._hopes)
        found = self._sought(model, progress)
        if found is None and shortened:
            self._hopes.clear()
            found = self._sought(model, progress)
        seen = [i for one in known if isinstance(one.finding, ExcessFinding) for i in one.ideas]
        ideas = filter(self._limits.allow, seen if found is None else [*seen, found])
        return max(ideas, key=attrgetter("merit"), default=None)

    def _sought(self, model: ModelResult, progress: Progress) -> Idea | None:
        findings = model.excess_findings[:FINDINGS_TRIED]
        trials = TighteningTrials(model, self._matching, findings, self._hopes)

        def follow(candidate: Candidate) -> Idea | None:
            idea = trials.outcome(candidate, progress)
            if isinstance(idea, Flaw) or not self._limits.worthwhile(idea):
                return None
            self._over_budget |= not self._limits.hold_for(idea)
            return idea if self._limits.hold_for(idea) else None

        room = (model.fitness or 0) - self._limits.least_fitness
        leads = []
        for candidate in trials.candidates(progress):
            if candidate.cost > _GUESS_ERROR * room + _GUESS_NOISE:
                self._over_budget = True
            elif self._chooser.known.get(candidate.description) != 0:  # It did not fail before.
                leads.append(
                    Lead(candidate.description, partial(follow, candidate), candidate.hope)
                )
        return self._chooser.best(leads[:_TIGHTENINGS_TRIED])

    def why_none(self) -> str:
        if self._model.excess is None:
            return f"Excess has no value with under {LEAST_SUPPORT} cases, so nothing is tightened."
        if not self._model.excess:
            return "The model has no excess."
        if self._over_budget:
            return "Every further edit worth making that tightens would exceed the fitness budget."
        return "No further edit that was tried lowers excess enough and raises the overall figure."
