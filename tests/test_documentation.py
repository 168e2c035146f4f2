"""Every example in the docstrings, the README and docs/ runs, and prints what it says."""

import contextlib
import doctest
import importlib
import io
import pkgutil
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import casbridge
from casbridge._cli.main import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
PUBLIC = {name: getattr(casbridge, name) for name in casbridge.__all__ if name[0] != "_"}

pytestmark = pytest.mark.skipif(
    not {"pari", "sympy", "flint"} <= set(casbridge.available_backends()),
    reason="the examples show all three engines",
)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text("utf-8"), re.S | re.M)


def run_doctests(tests):
    report = io.StringIO()
    runner = doctest.DocTestRunner(optionflags=FLAGS)
    for test in tests:
        runner.run(test, out=report.write)
    assert not runner.failures, report.getvalue()
    return runner.tries


class Finder(doctest.DocTestFinder):
    def _get_test(self, target, name, module, globs, source_lines):
        """A reader of the reference has the public names, and not those of the module."""
        outermost = name.removeprefix(f"{module.__name__}.").partition(".")[0]
        if outermost in PUBLIC and getattr(module, outermost) is PUBLIC[outermost]:
            globs = PUBLIC
        return super()._get_test(target, name, module, globs, source_lines)


def test_docstrings():
    tests, finder = [], Finder()
    packages = map(
        importlib.import_module, ["casbridge", "casbridge.algorithms", "casbridge.backends"]
    )
    walks = (pkgutil.walk_packages(p.__path__, p.__name__ + ".") for p in packages)
    for name in sorted({found.name for walk in walks for found in walk}):
        if "passagemath" not in name:
            module = importlib.import_module(name)
            if ">>>" in Path(module.__file__).read_text("utf-8"):
                tests += finder.find(module)
    assert run_doctests(tests + doctest.DocTestFinder(recurse=False).find(casbridge)) > 50


def test_every_public_name_has_a_description_and_an_example():
    parts = {name: (target.__doc__ or "").partition(">>> ") for name, target in PUBLIC.items()}
    assert not [name for name, (text, _, example) in parts.items() if not (text and example)]


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.name)
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source = "\n".join(blocks(page, "pycon"))
    assert run_doctests([doctest.DocTestParser().get_doctest(source, {}, page.name, None, 0)])


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_command_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, _, expected = example.replace("\\\n", "").partition("\n")
        printed = run_command(command)
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), (command, printed)


def run_command(command):
    """In this process, unless the command needs a shell."""
    words = shlex.split(command)
    if words[0] == "casbridge" and words[1] != "batch" and not {"|", "<", ">", "&&"} & set(words):
        output = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            main(words[1:])
        return output.buffer.getvalue().decode()
    script = f'casbridge() {{ {shlex.quote(sys.executable)} -m casbridge "$@"; }}; {command}'
    finished = subprocess.run(
        ["sh", "-c", script], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120
    )
    return finished.stdout.decode()


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([\w./-]+\.(?:md|png|svg))", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == ["index.md"]
