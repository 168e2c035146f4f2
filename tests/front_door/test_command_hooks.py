"""What a command can add to its output, and its help."""

import json
import math
import shlex
import time

import pytest

from casbridge._cli.batch_jobs import Defaults, _known, record
from casbridge._cli.main import _Transcript, main
from casbridge._declaring.declaration import asked, declared
from casbridge._declaring.lookup import declarations_in
from casbridge._functions import similarity as subject
from casbridge._subjects import TITLES, load_subject
from casbridge.backends.errors import warn
from tests.support import COMMANDS


@pytest.fixture
def install(monkeypatch):
    def add(function, **hooks):
        def trial(A, *, backend="auto") -> "object":
            asked(A)
            return function(A, backend)

        trial.__module__ = subject.__name__
        monkeypatch.setattr(subject, "trial", declared("a trial", "", **hooks)(trial), False)
        _known.cache_clear()

    return add


def doubtful(A, backend):
    warn("it has two readings")
    warn("it has two readings")
    return 7


@pytest.mark.parametrize("flags", [[], ["--timeout", "60"], ["--cross-check"], ["--json"]])
def test_a_warning_is_printed_once(install, capsys, flags):
    install(doubtful)
    assert main(["trial", "[1]", *flags]) == 0
    assert capsys.readouterr().err == "casbridge: warning: it has two readings\n"


def test_a_batch_keeps_warnings_and_notes(install):
    install(doubtful, note=lambda question: {"question": f"of {question.inputs[0]}"})
    found = json.loads(record(Defaults(), (1, b'{"command": "trial", "inputs": ["[1]"]}'))[1])
    assert found["warnings"] == ["it has two readings"] and found["question"] == "of [1]"


@pytest.mark.parametrize("flags", [[], ["--json"], ["--latex"]])
def test_a_time_out_loses_no_part(install, capsys, monkeypatch, flags):
    def parts(result):
        yield {"first": "early"}
        time.sleep(600)

    def receive(transcript, event, receive=_Transcript.receive):
        receive(transcript, event)
        monkeypatch.setattr("casbridge._cli.supervisor.monotonic", lambda: math.inf)

    monkeypatch.setattr(_Transcript, "receive", receive)  # time is up once a part has come
    install(lambda A, backend: 7, parts=parts)
    assert main(["trial", "[1]", "--timeout", "500", *flags]) == 3
    output = capsys.readouterr().out
    assert "early" in output and ('"incomplete": true' in output) == (flags == ["--json"])


def test_the_help_groups_every_command(capsys):
    with pytest.raises(SystemExit):
        main(["--help"])
    text = capsys.readouterr().out
    sections = {part.partition(":\n")[0]: part for part in text.split("\n\n")}
    for name, title in TITLES.items():
        commands = declarations_in(load_subject(name))
        assert all(f"\n  {command.name} " in sections[title] for command in commands)
    assert "\n  verify " in sections["Tools"]


@pytest.mark.parametrize("name", COMMANDS)
def test_the_example_in_the_help_runs(name, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit):
        main([name, "--help"])
    _, *words = shlex.split(capsys.readouterr().out.partition("example:\n")[2].partition("\n\n")[0])
    assert main(words) in (0, 1)
    output, errors = capsys.readouterr()
    assert output and not errors
