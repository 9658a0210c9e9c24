"""A progress bar on standard error, which appears only once the work has taken a while."""

import sys
import threading
from collections.abc import Iterable, Iterator
from typing import TypeVar

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

T = TypeVar("T")

_PATIENCE = 0.7  # seconds


def progress(things: Iterable[T], what: str, total: int | None) -> Iterator[T]:
    """The bar steps aside while the caller prints to the same terminal."""
    columns = (TextColumn(what), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task(what, total=total)
    lock = threading.Lock()  # held while the caller works
    done = threading.Event()

    def appear() -> None:
        while not done.wait(_PATIENCE):
            with lock:
                if not done.is_set():
                    bar.start()

    threading.Thread(target=appear, daemon=True).start()
    try:
        for thing in things:
            with lock:
                bar.advance(task)
                if sys.stdout.isatty() and bar.live.is_started:
                    bar.stop()
                yield thing
    finally:
        with lock:
            done.set()
            if bar.live.is_started:
                bar.stop()
