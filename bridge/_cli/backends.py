"""``casbridge backends``."""

from __future__ import annotations

import argparse
import json
from typing import Any

from casbridge._cli.status import Status
from casbridge._cli.terminal import show
from casbridge._output.json_output import document
from casbridge.backends.interface import Backend
from casbridge.backends.running import choice
from casbridge.backends.running.installation import sage_fault


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("backends", help="the engines that are installed")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: argparse.Namespace) -> Status:
    versions = {
        name: choice.run(name, _version) if choice.is_available(name) else None
        for name in choice.backend_names()
    }
    if options.json:
        show(json.dumps(document("backends", {"backends": versions})))
    else:
        for name, version in versions.items():
            show(f"{name:12} {version or _absence(name)}")
    return Status.YES


def _absence(name: str) -> str:
    if name == "passagemath" and (fault := sage_fault()):
        return f"not usable ({fault})"
    return (
        f"not installed (needs {choice.ADAPTERS[name][1]})"
        if name in choice.ADAPTERS
        else "not installed"
    )


def _version(backend: Backend) -> str:
    return backend.version()
