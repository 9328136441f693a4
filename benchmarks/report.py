"""Tables in Markdown, and the running of work on all cores."""

import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from joblib import Parallel, delayed


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Each row is printed as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    for row in rows:
        print(
            f"| {' | '.join(f'{v:.1f}' if isinstance(v, float) else str(v) for v in row)} |",
            flush=True,
        )


def each(function: Callable[..., Any], items: Iterable[Any]) -> list[Any]:
    return list(Parallel(-1)(delayed(_quietly)(function, item) for item in items))


def least_times(
    work: dict[str, Callable[[], Any]], rounds: int, clock: Callable[[], float]
) -> dict[str, float]:
    """The rivals take turns, so that a busy moment of the machine does not fall on one of them."""
    least = dict.fromkeys(work, float("inf"))
    for _ in range(rounds):
        for name, function in work.items():
            start = clock()
            function()
            least[name] = min(least[name], clock() - start)
    return least


CPU, WALL = time.process_time, time.perf_counter


def _quietly(function: Callable[..., Any], item: Any) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return function(item)
