"""Trying edits that tighten one model. Only a full score is ever reported."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from patterngen.measure.results import ExcessFinding, ModelResult
from patterngen.progress import Progress
from patterngen.repair.conditions import (
    Flaw,
    Standard,
    flaw_in_activities,
    flaw_in_net,
    flaw_in_tightness,
    obstacle,
    reason_of,
    rescored,
    standard_of,
)
from patterngen.repair.edits.edit import Edit
from patterngen.repair.idea import Advice, Idea, best_first, share_won
from patterngen.repair.language import fingerprint
from patterngen.repair.tightening.candidates import (
    Candidate,
    Hopes,
    activities_of,
    tightening_candidates,
)
from patterngen.settings import Matching

_MOST_SCORED = 6
_IDEAS_WANTED = 2
_LEAST_SHARE = 0.1
"""Of a finding's loss. Less comes about as the other findings' shares shift."""


class TighteningTrials:
    """The edits tried for some of a model's excess findings. It belongs to one thread."""

    def __init__(
        self,
        model: ModelResult,
        matching: Matching,
        findings: Sequence[ExcessFinding],
        hopes: Hopes | None = None,
    ) -> None:
        self._model, self._matching, self._findings = model, matching, findings
        self._hopes = hopes
        self._candidates: list[Candidate] | None = None
        self._outcomes: dict[str, Idea | Flaw] = {}

    def candidates(self, progress: Progress) -> list[Candidate]:
        if self._candidates is None:
            self._candidates = tightening_candidates(
                self._model, self._findings, progress, self._hopes
            )
        return self._candidates

    def advise(self, finding: ExcessFinding, progress: Progress) -> Advice:
        """The ideas for one finding, or the reason why there is none."""
        if (hindrance := obstacle(self._model)) is not None:
            return Advice(finding, (), hindrance)
        about = activities_of(finding)
        near = [c for c in self.candidates(progress) if not about.isdisjoint(c.activities)]
        flaws: Counter[Flaw] = Counter()
        ideas: list[Idea] = []
        for candidate in near[:_MOST_SCORED]:
            outcome = self.outcome(candidate, progress)
            if isinstance(outcome, Flaw):
                flaws[outcome] += 1
            elif share_won(outcome.after, finding) < _LEAST_SHARE:
                flaws[Flaw.BESIDE_THE_POINT] += 1
            elif len(ideas := [*ideas, outcome]) == _IDEAS_WANTED:
                break
        return Advice(finding, best_first(ideas, finding), None if ideas else reason_of(flaws))

    def outcome(self, candidate: Candidate, progress: Progress) -> Idea | Flaw:
        if candidate.description not in self._outcomes:
            progress("Checking edits", None)
            self._outcomes[candidate.description] = self._try(candidate.build(), progress)
        return self._outcomes[candidate.description]

    def _try(self, edit: Edit, progress: Progress) -> Idea | Flaw:
        model, net = self._model, edit.net
        old, log = model.score.net, model.score.patterns.log
        if flaw := flaw_in_net(net, self._standard) or flaw_in_activities(old, net, log):
            return flaw
        after = rescored(model, net, self._matching, progress)
        if isinstance(after, Flaw):
            return after
        idea = Idea(edit.kind, edit.description, edit.activities, model, after, 0, fingerprint(net))
        return flaw_in_tightness(model, after) or idea

    @cached_property
    def _standard(self) -> Standard:
        return standard_of(self._model.score.net)[0]
