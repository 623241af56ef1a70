"""Work on many recordings, on every core."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

from tqdm import tqdm

_Item = TypeVar("_Item")
_Outcome = TypeVar("_Outcome")

_inherited: list[Callable[[int], Any]] = []


def worker_count() -> int:
    """Workers are forked, as any other would have to copy the packs and the recordings."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else 0


def _run_inherited(number: int) -> Any:
    return _inherited[-1](number)


def _in_order(work: Callable[[int], _Outcome], count: int) -> Iterable[_Outcome]:
    workers = min(worker_count(), count)
    if workers < 2:
        yield from map(work, range(count))
        return
    from threadpoolctl import threadpool_limits  # of the extra `tools`, which `--help` does without

    _inherited.append(work)
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"))
    try:
        with threadpool_limits(1):
            yield from pool.map(_run_inherited, range(count))
    finally:
        pool.shutdown(cancel_futures=True)
        _inherited.pop()


def in_batches(
    work: Callable[[int, Sequence[_Item]], Iterable[_Outcome]],
    items: Sequence[_Item],
    label: str,
    size: int = 50,
) -> list[_Outcome]:
    """All that `work` yields, in order. It is also given each batch's number, to draw its random
    choices from, so that the outcome does not depend on how many cores there are."""
    batches = [items[first : first + size] for first in range(0, len(items), size)]
    outcomes: list[_Outcome] = []
    with tqdm(desc=label, total=len(items), leave=False, disable=None) as progress:
        done = _in_order(lambda number: list(work(number, batches[number])), len(batches))
        for batch, own in zip(batches, done, strict=True):
            outcomes += own
            progress.update(len(batch))
    return outcomes


def for_each(
    work: Callable[[_Item], _Outcome], items: Sequence[_Item], label: str
) -> list[_Outcome]:
    return in_batches(lambda _, batch: map(work, batch), items, label)
