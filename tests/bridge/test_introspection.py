import inspect
import typing

import pytest

import casbridge as cb
from casbridge.backends.plain.stored import STORED
from tests.running.processes import python

PUBLIC = [
    getattr(module, name)
    for module in (cb, cb.interface)
    for name in module.__all__
    if name[0] != "_"
]


@pytest.mark.parametrize("target", PUBLIC, ids=lambda target: target.__name__)
def test_source_and_type_hints(target):
    assert f" {target.__name__}" in inspect.getsource(target)
    typing.get_type_hints(target)
    for name, member in inspect.getmembers(target) if inspect.isclass(target) else ():
        member = getattr(member, "fget", getattr(member, "func", member))
        if name[0] != "_" and inspect.isfunction(member) and member.__module__.startswith("casb"):
            assert f"def {member.__name__}" in inspect.getsource(member)
            typing.get_type_hints(member)


def test_every_public_class_has_a_lasting_name():
    classes = [x for name in cb.__all__ if inspect.isclass(x := getattr(cb, name))]
    assert not [x for x in classes if x not in STORED.values() and not issubclass(x, Exception)]


def test_a_subject_is_loaded_when_it_is_first_used():
    source = """
        import sys, casbridge

        def loaded(part):
            return any(part in name for name in sys.modules if name.startswith("casbridge"))

        print(loaded("algorithms"), casbridge.segre([[1]]), *map(loaded, ["similarity", "petrov"]))
    """
    assert python(source) == "False [(1)] True False"
