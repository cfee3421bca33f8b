"""Putting a changed tree back into its net.

Only the smallest node that holds the whole change is built anew. Within it, a node that the edit
left alone brings its own transitions along, and old places are used again where they fit, so that
the net differs no more than the tree does. What is built is sound and free-choice.
"""

from itertools import pairwise

from patterngen.net import Net
from patterngen.repair.edits.draft import Draft
from patterngen.repair.structure.parsing import Structure
from patterngen.repair.structure.tree import Span, Tree


def net_with(structure: Structure, old: Tree, new: Tree) -> Net:
    """The net with `new` in place of `old`, which is one of its trees."""
    while (old.operator, len(old.children)) == (new.operator, len(new.children)):
        changed = [(a, b) for a, b in zip(old.children, new.children, strict=True) if a is not b]
        if len(changed) != 1 or changed[0][0].span is None:
            break
        old, new = changed[0]
    assert old.span is not None
    builder = _Builder(Draft(structure.net, structure.original), old.span)
    builder.build(new, old.span.entry, old.span.exit, shared=False)
    for key in old.span.transitions - builder.kept:
        del builder.draft.transitions[key]
    return builder.draft.finished()


class _Builder:
    def __init__(self, draft: Draft, span: Span) -> None:
        self.draft = draft
        self.kept: set[str] = set()
        self._used = {span.entry, span.exit}

    def build(self, tree: Tree, start: str, end: str, *, shared: bool) -> None:
        """`shared` says that an alternative has the same two places."""
        draft, children = self.draft, tree.children
        if tree.span is not None:
            self._move(tree.span, start, end, shared)
        elif tree.operator == "step":
            draft.add(tree.label, [start], [end])
        elif tree.operator == "choice":
            for child in children:
                self.build(child, start, end, shared=True)
        elif tree.operator == "sequence":
            between = [self._place(*pair) for pair in pairwise(children)]
            for child, (first, last) in zip(
                children, pairwise([start, *between, end]), strict=True
            ):
                self.build(child, first, last, shared=shared)
        elif tree.operator == "parallel":
            ends = [(self._place(None, child), self._place(child, None)) for child in children]
            draft.add(None, [start], [first for first, _ in ends])
            draft.add(None, [last for _, last in ends], [end])
            for child, (first, last) in zip(children, ends, strict=True):
                draft.loose.discard(last)  # Fused with a loop's end, it would not be free-choice.
                self.build(child, first, last, shared=False)
        else:
            first, last = self._place(None, children[0]), self._place(children[0], None)
            draft.add(None, [start], [first])
            draft.add(None, [last], [end])
            draft.loose.update([first, last])
            self.build(children[0], first, last, shared=True)
            self.build(children[1], last, first, shared=True)

    def _place(self, previous: Tree | None, following: Tree | None) -> str:
        """A place between two nodes: one that either had, if that is still free."""
        had = [previous.span.exit] if previous and previous.span else []
        had += [following.span.entry] if following and following.span else []
        place = next((p for p in had if p not in self._used), None) or self.draft.place()
        self._used.add(place)
        return place

    def _move(self, span: Span, start: str, end: str, shared: bool) -> None:
        """A loop must not lead back into its neighbours, so it may need places of its own."""
        draft = self.draft
        own = [draft.transitions[key] for key in span.transitions]
        if (shared or start != span.entry) and any(span.entry in t.outputs for t in own):
            draft.add(None, [start], [start := draft.place()])
        if (shared or end != span.exit) and any(span.exit in t.inputs for t in own):
            draft.add(None, [inner := draft.place()], [end])
            end = inner
        draft.move(span.transitions, {span.entry: start, span.exit: end})
        self.kept |= span.transitions
