"""Text for a terminal. A user's words stay words: they cannot move the cursor or set a colour."""

import os
import re
import shutil
import sys
import unicodedata
from collections.abc import Iterable, Sequence

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_UNLIMITED = 10_000

Cell = str | tuple[str, str]  # text, perhaps with a style


def printable(text: str) -> str:
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def width_of(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def screen_width() -> int:
    """A pipe has no width, so nothing is wrapped for it."""
    if sys.stdout.isatty() or "COLUMNS" in os.environ:
        return max(20, shutil.get_terminal_size().columns)
    return _UNLIMITED


def uses_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def table(header: Sequence[str], rows: Iterable[Sequence[Cell]], right: Iterable[int] = ()) -> str:
    """Columns that fit the screen. `right` numbers those that are set flush right."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    def cell(value: Cell) -> Text:
        text, style = (value, "") if isinstance(value, str) else value
        return Text(printable(text), style=style)

    grid = Table(box=None, pad_edge=False, show_header=any(header))
    flush_right = set(right)
    for number, title in enumerate(header):
        grid.add_column(cell(title), justify="right" if number in flush_right else "left", overflow="fold")
    for row in rows:
        grid.add_row(*map(cell, row))
    console = Console(
        width=screen_width(),
        force_jupyter=False,
        force_terminal=True,
        color_system="standard" if uses_colour() else None,
    )
    with console.capture() as captured:
        console.print(grid)
    return "\n".join(line.rstrip() for line in captured.get().splitlines())
