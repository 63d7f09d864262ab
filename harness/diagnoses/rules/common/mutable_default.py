"""A default argument that is made once, and then changed by call after call."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.origins import changes_to
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.syntax import CHANGING_RESULTS, Function, defaults, is_name, last_name, mutated_by


def propose(code: Outline) -> Iterator[Fix]:
    for function in code.functions:
        for name, default in defaults(function).items():
            if kind := code.mutable_kind(default):
                fresh = Edit(function.body[0], f"if {name} is ...: {name} = {ast.unparse(default)}", "before")
                finding = Finding("default", default, name=name, method=function.name, kind=kind)
                yield Fix(finding, [Edit(default, "..."), fresh])


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for function in code.functions:
        for name, default in defaults(function).items():
            value, kind = run.value(default), code.mutable_kind(default)
            uses = [each for each in run.all(function) if run.parameter(each, name) is value]
            if kind and len(uses) > 1 and changes_to(run, value):
                finding = Finding("default", default, name=name, method=function.name, kind=kind)
                yield finding.doubtful(_is_cache(code, function, name))
            elif len(uses) > 1 and isinstance(default, ast.Call) and last_name(default) in CHANGING_RESULTS:
                yield Finding("worked-out-once", default, name=name, method=function.name)


def _is_cache(code: Outline, function: Function, name: str) -> bool:
    """Whether the function looks things up in the default, and so keeps it between calls on purpose."""
    looks_up = any(isinstance(code.parent(each), ast.Compare) for each in code.reads(function, name))
    stores_by_key = any(is_name(mutated_by(each), name) for each in code.inside(function, ast.Subscript))
    is_named_so = re.search("^_|cache|memo", name)
    return function.name != "__init__" and bool(is_named_so or (looks_up and stores_by_key))


RULE = Rule(observe=observe, propose=propose)
