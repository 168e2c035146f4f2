import json
from concurrent.futures import ThreadPoolExecutor

import pytest

import casbridge as cb
from casbridge._cli.batch_jobs import Defaults, _keywords, record
from casbridge._cli.main import main
from tests.front_door.examples import JOBS
from tests.running.processes import python
from tests.support import COMMANDS

each_job = pytest.mark.parametrize("job", JOBS, ids=lambda job: job["command"])


def answer(job, **defaults):
    return json.loads(record(Defaults(**defaults), (1, json.dumps(job).encode()))[1])


@each_job
def test_all_installed_engines_agree(job):
    found = answer(job, cross_check=True)
    assert found["status"] <= 1 and found["cross_check"]["agree"], found


@each_job
@pytest.mark.parametrize("engine", sorted({"pari", "passagemath"} & {*cb.available_backends()}))
def test_a_thread_gets_what_the_main_thread_gets(job, engine):
    expected = answer(job, backend=engine)
    assert expected["status"] <= (1 if engine == "pari" else 2), expected
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(answer, job, backend=engine).result() == expected


def test_results_survive_the_way_back_from_a_worker():
    calls = [(job["command"], job["inputs"]) for job in JOBS if len(job) == 2]
    for (name, inputs), result in zip(calls, cb.batch(call, calls, jobs=1), strict=True):
        assert cb.export(result, "latex") == cb.export(call(name, inputs), "latex")
        assert not hasattr(result, "verify") or result.verify()


def call(name, inputs):
    command = COMMANDS[name]
    return command.function(**command.keywords(_keywords(command, {"inputs": inputs})))


@pytest.mark.parametrize("name", [*COMMANDS, "batch", "backends"])
def test_help(name, capsys):
    with pytest.raises(SystemExit) as stop:
        main([name, "--help"])
    text = capsys.readouterr().out
    assert stop.value.code == 0 and f"usage: casbridge {name}" in text
    assert ("--plot" in text) == (name in COMMANDS and COMMANDS[name].plots)


@pytest.mark.parametrize("name", [name for name in COMMANDS if COMMANDS[name].plots])
def test_plot(name, tmp_path, capsys):
    pytest.importorskip("matplotlib")
    inputs = next(job["inputs"] for job in JOBS if job["command"] == name)
    status, text = main([name, *inputs]), capsys.readouterr().out
    assert main([name, *inputs, "--plot", str(tmp_path / "plot.svg")]) == status
    assert capsys.readouterr().out == text and "<svg" in (tmp_path / "plot.svg").read_text()


def test_a_program_whose_first_calls_all_come_from_threads():
    printed = python("""
        import json, sys
        from concurrent.futures import ThreadPoolExecutor
        from casbridge._cli.batch_jobs import Defaults, record
        from tests.front_door.examples import JOBS

        sys.setswitchinterval(1e-5)
        lines = [(1, json.dumps(job).encode()) for job in JOBS for _ in range(2)]
        with ThreadPoolExecutor(6) as pool:
            for _, text in pool.map(record, [Defaults()] * len(lines), lines):
                print(text.decode(), end="")
        assert "cypari2" not in sys.modules
    """)
    expected = [answer(job) for job in JOBS for _ in range(2)]
    assert list(map(json.loads, printed.splitlines())) == expected
