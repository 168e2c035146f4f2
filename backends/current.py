"""Which engine the running job uses, so that values which need one borrow the same."""

from contextvars import ContextVar

CURRENT_ENGINE: ContextVar[str] = ContextVar("casbridge_engine", default="auto")


def current_engine() -> str:
    """The name of the running job's engine, or "auto" outside a job."""
    return CURRENT_ENGINE.get()
