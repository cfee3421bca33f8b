"""The queue of a search: a binary heap with rows (estimate, -position, state, cost)."""

from patterngen.interning import copy
from patterngen.kernels import Ints, inner_kernel


@inner_kernel
def push(heap: Ints, size: int, estimate: int, at: int, state: int, cost: int) -> int:
    """Among equal estimates the furthest position comes first, and then the oldest state."""
    heap[size, 0], heap[size, 1], heap[size, 2], heap[size, 3] = estimate, -at, state, cost
    k = size
    while k and _swap_if_less(heap, k, (k - 1) // 2):
        k = (k - 1) // 2
    return size + 1


@inner_kernel
def pop(heap: Ints, size: int) -> int:
    size -= 1
    copy(heap[size], heap[0])
    k = 0
    while 2 * k + 1 < size:
        child = 2 * k + 1 + (2 * k + 2 < size and _less(heap, 2 * k + 2, 2 * k + 1))
        if not _swap_if_less(heap, child, k):
            break
        k = child
    return size


@inner_kernel
def _less(heap: Ints, a: int, b: int) -> bool:
    return bool((heap[a, 0], heap[a, 1], heap[a, 2]) < (heap[b, 0], heap[b, 1], heap[b, 2]))


@inner_kernel
def _swap_if_less(heap: Ints, a: int, b: int) -> bool:
    if not _less(heap, a, b):
        return False
    for column in range(4):
        heap[a, column], heap[b, column] = heap[b, column], heap[a, column]
    return True
