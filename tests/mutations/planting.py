"""Changing one piece of the source text of a running program."""

import gc
from contextlib import contextmanager
from functools import _lru_cache_wrapper
from importlib import import_module
from pathlib import Path
from types import CodeType, FunctionType


class Bug:
    """With ``old`` replaced by ``new`` inside a function of ``casbridge.<module>``, the call
    ``function(*args, **kwargs)`` gives a wrong answer, and no error."""

    def __init__(self, title, module, old, new, function, /, *args, **kwargs):
        self.title, self.module, self.old, self.new = title, module, old, new
        self.function, self.args, self.kwargs = function, args, kwargs

    @contextmanager
    def planted(self):
        """The functions keep their identity, so it does not matter who has imported them."""
        path = import_module(f"casbridge.{self.module}").__file__
        source = Path(path).read_text("utf-8")
        assert source.count(self.old) == 1, f"{self.old!r} must occur once in {self.module}"
        live = live_objects()
        caches = [f for f in live if type(f) is not FunctionType and _holds_answers(f)]
        try:
            with patched(path, source, source.replace(self.old, self.new), live) as changed:
                assert changed, "the change must lie inside a function"
                for cache in caches:
                    cache.cache_clear()
                yield
        finally:
            for cache in caches:
                cache.cache_clear()


def live_objects():
    """All functions and their caches."""
    gc.unfreeze()  # frozen objects are not listed
    return [x for x in gc.get_objects() if type(x) in (FunctionType, _lru_cache_wrapper)]


@contextmanager
def patched(path, old, new, live):
    """Gives the ``live`` functions of a file the code of its ``new`` source, or syntax tree."""
    before, after = _codes(old, path), _codes(new, path)
    changed = {
        (code.co_qualname, code.co_firstlineno): after[key]
        for key, code in before.items()
        if code != after.get(key, code)
    }
    saved = {
        f: f.__code__
        for f in live
        if type(f) is FunctionType
        and f.__code__.co_filename == path
        and (f.__code__.co_qualname, f.__code__.co_firstlineno) in changed
    }
    try:
        for f, code in saved.items():
            f.__code__ = changed[code.co_qualname, code.co_firstlineno]
        yield list(saved)
    finally:
        for f, code in saved.items():
            f.__code__ = code


def _holds_answers(cache):
    layers = ("casbridge.algorithms", "casbridge.backends.values", "casbridge.backends.plain")
    return (getattr(cache, "__module__", None) or "").startswith(layers)


def _codes(source, path):
    """The code of each named function, by its name and its place among those of that name."""
    found = {}

    def visit(code):
        if not code.co_name.startswith("<"):
            found[code.co_qualname, sum(name == code.co_qualname for name, _ in found)] = code
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                visit(constant)

    visit(compile(source, path, "exec", dont_inherit=True))
    return found
