"""The picture of any result, with each subject's module registered."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from casbridge import _plots
from casbridge._plots.canvas import draw
from casbridge.algorithms.results import File


def draw_any(result: object, file: File, ax: Any) -> Any:
    for subject in iter_modules(_plots.__path__):
        import_module(f"{_plots.__name__}.{subject.name}")
    return draw(result, file, ax)
