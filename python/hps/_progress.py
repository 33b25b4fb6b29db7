"""Shows the running stage in a notebook's cell or on a terminal. Short work shows nothing."""

import sys
import time
from html import escape
from typing import Any

QUIET_SECONDS = 1.0
BAR = 20
ERASE_LINE = "\r\033[K"


class Progress:
    def __init__(self) -> None:
        self._start = time.monotonic()
        self._shown = ""
        self._cell: Any = None

    def is_due(self) -> bool:
        watched = _in_notebook() or sys.stderr.isatty()
        return watched and time.monotonic() - self._start > QUIET_SECONDS

    def show(self, done: int, tasks: int, stage: str) -> None:
        minutes, seconds = divmod(int(time.monotonic() - self._start), 60)
        text = f"{minutes}:{seconds:02} {done}/{tasks} {stage}"
        if text == self._shown:
            return
        self._shown = text
        if _in_notebook():
            self._draw(f'<progress value="{done}" max="{tasks}"></progress> {escape(text)}', text)
        else:
            bar = "=" * (BAR * done // max(1, tasks))
            # The text is cut, as a line that wraps cannot be drawn over.
            print(f"{ERASE_LINE}[{bar:{BAR}}] {text:.54}", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._cell is not None:
            self._draw("", "")
        elif self._shown:
            print(ERASE_LINE, end="", file=sys.stderr, flush=True)

    def _draw(self, html: str, text: str) -> None:
        bundle = {"text/html": html, "text/plain": text}
        if self._cell is None:
            self._cell = sys.modules["IPython.display"].display(bundle, raw=True, display_id=True)
        else:
            self._cell.update(bundle, raw=True)


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
