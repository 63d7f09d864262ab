"""An attribute that was worked out from another one, which has changed since."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.objects import is_own_object
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, last_name


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for _, function, _ in code.instance_methods():
        pairs = list(code.stored_values(function).items()) if function.name == "__init__" else []
        inputs = {last_name(to) for to, value in pairs if isinstance(value, (ast.Name, ast.Constant, ast.List))}
        for target, value in pairs:
            name = last_name(target)
            if not isinstance(value, (ast.BinOp, ast.JoinedStr, ast.Call)) or is_own_object(run.value(value)):
                continue
            uses = [each for each in code.everywhere(ast.Attribute) if each.attr == name and each is not target]
            if any(isinstance(each.ctx, ast.Store) for each in uses):
                continue
            read_at = max((seen.time for each in uses if (seen := run.last(each))), default=0)
            parts = (each for each in ast.walk(value) if isinstance(each, (ast.Name, ast.Attribute)))
            sources = inputs & set(map(last_name, parts))
            is_named_so = re.search("initial|start|orig|first|max|id$", name)
            for store in (each for each in code.everywhere(ast.Attribute) if isinstance(each.ctx, ast.Store)):
                if store.attr in sources and code.around(store, Function) is not function:
                    changed = run.last(store.value, read_at)
                    if changed and any(changed.value is each for each in run.receivers(function)):
                        finding = Finding("stale", target, name=name, source=store.attr, changed=store)
                        yield finding.doubtful(is_named_so)


RULE = Rule(observe=observe, tier="symptom")
