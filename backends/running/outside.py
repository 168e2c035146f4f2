"""The engines that other packages add."""

from collections.abc import Callable
from functools import cache

GROUP = "casbridge.backends"
REGISTERED: dict[str, Callable[[], object]] = {}


def factories() -> dict[str, Callable[[], object]]:
    return {**_entry_points(), **REGISTERED}


@cache
def _entry_points() -> dict[str, Callable[[], object]]:
    from importlib.metadata import EntryPoint, entry_points  # slow to import

    def factory(point: EntryPoint) -> Callable[[], object]:
        return lambda: point.load()()

    return {point.name: factory(point) for point in entry_points(group=GROUP)}
