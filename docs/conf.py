"""The site: the pages of this folder, and a reference made from the docstrings."""

import inspect
import re
from functools import cached_property
from importlib import import_module

from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

import casbridge

project = "casbridge"
release = casbridge.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]
exclude_patterns = ["_build"]
myst_heading_anchors = 3
smartquotes = False  # --flags and "quotes" are for typing
toc_object_entries_show_parents = "hide"
html_theme = "furo"
html_title = f"casbridge {release}"
html_show_copyright = False
html_copy_source = False
html_static_path = ["style.css"]
html_css_files = ["style.css"]


class PublicNames(SphinxDirective):
    """The reference for these modules of ``casbridge._functions``: the functions in the order of
    the source, then the classes. It writes reStructuredText, for an ``eval-rst`` block."""

    required_arguments, final_argument_whitespace = 1, True

    def run(self):
        modules = [
            import_module(f"casbridge._functions.{name}") for name in self.arguments[0].split()
        ]
        names = [name for module in modules for name in vars(module) if name in module.__all__]
        classes = sorted(name for name in names if inspect.isclass(getattr(casbridge, name)))
        lines = [".. currentmodule:: casbridge"]
        lines += [f".. autofunction:: {name}" for name in names if name not in classes]
        for name in classes:
            lines.append(f".. autoclass:: {name}")
            members = described_members(getattr(casbridge, name))
            lines += [f"   .. auto{kind}:: {member}" for member, kind in members.items()]
        return self.parse_text_to_nodes("\n\n".join(lines))


def own_members(cls):
    """The public attributes and fields, without those that come from ``list``, ``str`` and such."""
    members = {}
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("casbridge"):
            members |= {**dict.fromkeys(inspect.get_annotations(base)), **vars(base)}
    return {name: member for name, member in members.items() if not name.startswith("_")}


def described_members(cls):
    """The kind of each method, and of each property that has a docstring, in the source's order."""
    kinds = {}
    for name, member in own_members(cls).items():
        if inspect.isfunction(getattr(member, "__func__", member)):
            kinds[name] = "method"
        elif isinstance(member, property | cached_property) and member.__doc__:
            kinds[name] = "property"
    return kinds


def as_plain_text(line):
    """Docstrings are mathematics, as in P*AP and |μ|: only ``code`` and "- " lists are markup."""
    parts = re.split(r"(``.+?``)", line)
    parts[::2] = [re.sub(r"[\\*|_`:\[.)]", r"\\\g<0>", part) for part in parts[::2]]
    return "\\ ".join(parts)


def process_docstring(app, what, name, target, options, lines):
    in_example = False
    for number, line in enumerate(lines):
        in_example = bool(line) and (in_example or line.lstrip().startswith(">>>"))
        if not in_example:
            lines[number] = as_plain_text(line)
    if inspect.isclass(target):
        described = described_members(target)
        if fields := [f"``{name}``" for name in own_members(target) if name not in described]:
            lines += ["", f"Attributes: {', '.join(fields)}.", ""]


def process_signature(app, what, name, target, options, signature, returned):
    """Nearly every argument is an ``object``, and users call no class: only the result's type
    says something."""
    if not (signature and callable(target)):
        return None
    if inspect.isclass(target):
        return "", ""
    found = inspect.signature(target).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in found if p.name not in ("self", "cls")]
    return str(inspect.Signature(bare)), re.sub(r"~?(\w+\.)+(?=\w)", "", returned or "")


def trim_examples(app, page, source):
    """A doctest may end in a blank line, which the site would show."""
    source[0] = source[0].replace("\n\n```\n", "\n```\n")


def check_completeness(app, environment):
    documented = environment.get_domain("py").objects
    for name in casbridge.__all__:
        if not name.startswith("_") and f"casbridge.{name}" not in documented:
            logging.getLogger(__name__).warning("the reference lacks casbridge.%s", name)


def setup(app):
    app.add_directive("public-names", PublicNames)
    app.connect("autodoc-process-docstring", process_docstring)
    app.connect("autodoc-process-signature", process_signature)
    app.connect("source-read", trim_examples)
    app.connect("env-check-consistency", check_completeness)
