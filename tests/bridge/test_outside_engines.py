import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import casbridge as cb
from casbridge.backends.running import choice, outside
from tests.bridge.toy_engine.toy_engine import Toy, ToyMat
from tests.running.processes import ROOT


@pytest.fixture
def toy():
    cb.register_backend("toy", Toy)
    yield
    del outside.REGISTERED["toy"]
    choice.forget("toy")


def test_our_functions_run_on_a_registered_engine(toy):
    assert cb.available_backends()[-1] == "toy"
    check = cb.cross_check(cb.jordan_form, "[0 1 0; 0 0 1; 2 0 i]")
    assert check.agree and check.engines["toy"] == {"toy"}
    assert [str(x) for x in cb.batch(cb.segre, ["[1 1; 0 1]"], jobs=1, backend="toy")] == ["[(2)]"]
    with pytest.raises(cb.Unsupported, match="toy backend does not support symbols"):
        cb.segre("[a]", backend="toy")


def test_a_faulty_engine_is_exposed(toy, monkeypatch):
    monkeypatch.setattr(ToyMat, "det", lambda self: 7)
    check = cb.cross_check(cb.algorithm(lambda backend, A: A.det()), "[1 2; 3 4]")
    assert not check.agree and check.results["toy"] == 7


def test_an_engine_has_the_methods_that_it_leaves_out():
    A = Toy.rationals.matrix([[1, 2], [2, 4]])
    assert (A @ A.kernel()).is_zero() and A.charpoly().coefficients() == [0, -5, 1]


@pytest.mark.parametrize(
    "chosen", ["toy and not (tower or cubic or long)", pytest.param("toy", marks=pytest.mark.slow)]
)
def test_an_installed_engine_passes_the_contract(tmp_path, chosen):
    source = shutil.copytree(Path(__file__).with_name("toy_engine"), tmp_path / "source")
    build = "from setuptools.build_meta import build_wheel; build_wheel('..')"
    pytest.importorskip("setuptools", "70.1")
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), tmp_path / "site", "zip")
    words = ["-m", "pytest", "-q", "-p", "no:cacheprovider", "tests/contract", "-k", chosen]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(
        [sys.executable, *words], cwd=ROOT, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0 and " passed" in done.stdout, done.stdout
