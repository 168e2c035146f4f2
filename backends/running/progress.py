"""Showing which stage a long call is in, on a terminal or in a notebook.

The outermost open stage is the call. One thread at a time has the display, and where there is
none, a stage costs a few comparisons.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from threading import Lock, get_ident, local
from time import monotonic
from typing import Any, Protocol

VARIABLE = "CASBRIDGE_PROGRESS"
_OFF = ("0", "off", "no", "false")


class Display(Protocol):
    def show(self, start: float, stages: list[str], inputs: tuple[object, ...] = ()) -> None:
        """The stages, outermost first, of the call that began at this ``monotonic`` time, and the
        inputs of one that begins now."""

    def clear(self) -> None:
        """The call has ended; nothing of it is on the screen when this returns."""


class _WatchedCall:
    def __init__(self, display: Display) -> None:
        self.display, self.start, self.thread = display, monotonic(), get_ident()
        self.stages: list[str] = []


class _Thread(local):
    silent = False


_thread = _Thread()
_call: _WatchedCall | None = None
_display_free = Lock()
_is_worker = False


class stage:
    """``with stage("the class group"):`` around a step that may be long.

    The text is a noun phrase. If it is costly to write, pass a function that returns it. The
    size of the ``inputs`` hints at how long the step may be.
    """

    __slots__ = ("_call", "_depth", "_inputs", "_text")

    def __init__(self, text: str | Callable[[], str], inputs: tuple[object, ...] = ()) -> None:
        self._text, self._inputs = text, inputs

    def __enter__(self) -> None:
        call = self._call = None if _thread.silent else _call or _begun()
        if call is None or call.thread != get_ident():
            self._call = None
            return
        self._depth = len(call.stages)
        try:
            call.stages.append(self._text if isinstance(self._text, str) else self._text())
            call.display.show(call.start, call.stages, self._inputs)
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *_: object) -> None:
        global _call
        if (call := self._call) is None:
            return
        del call.stages[self._depth :]
        if call.stages:
            call.display.show(call.start, call.stages)
        elif call is _call:
            _call = None
            try:
                call.display.clear()
            finally:
                _display_free.release()


class silent:
    """No stage is shown inside this block, on this thread."""

    def __enter__(self) -> None:
        self._before, _thread.silent = _thread.silent, True

    def __exit__(self, *_: object) -> None:
        _thread.silent = self._before


def become_worker() -> None:
    """Keep this process silent: the terminal is its parent's."""
    global _is_worker
    _is_worker = True


def _begun() -> _WatchedCall | None:
    global _call
    if _is_worker:
        return None
    kernel = sys.modules.get("ipykernel") and _notebook_shell()
    if not (kernel or _is_terminal()) or os.environ.get(VARIABLE, "").lower() in _OFF:
        return None
    from casbridge.backends.running import displays

    display = displays.in_notebook(kernel) if kernel else displays.on_terminal()
    if display is None or not _display_free.acquire(blocking=False):
        return None
    _call = _WatchedCall(display)
    return _call


def _notebook_shell() -> Any:
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return shell if hasattr(shell, "kernel") else None


def _is_terminal() -> bool:
    return sys.stderr is not None and sys.stderr is sys.__stderr__ and os.isatty(2)


def _after_fork() -> None:
    """A child that is forked inside a stage carries on that call; any other is a worker."""
    global _call
    if _call is not None and _call.thread != get_ident():
        _call = None
    become_worker()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
