"""The rows of the table that take more than a statement from the solution: a heading, or a whole function."""

import ast
from collections.abc import Iterator
from typing import Any

from harness.diagnoses.syntax import does_nothing, is_docstring
from harness.repair.edit import Change, Edit, changed, name
from harness.repair.pairing import Pairing
from harness.repair.program import Program, Scope
from harness.repair.translation import Translator, copied, shape


def heading_edits(pairing: Pairing, answer: Program, scope: Scope) -> Iterator[Edit]:
    """The partner's decorators, parents or default values, or a method of the partner that the class lacks."""
    if not scope.outer or not (partner := pairing.partner(scope)):
        return
    site, translate = answer.sites[scope.node], Translator(pairing, partner, answer, scope).without_variables
    mine: Any = scope.node
    theirs: Any = partner.node
    for field, form in (("decorator_list", "decorator"), ("bases", "parents")):
        if hasattr(mine, field) and shape(getattr(mine, field), {}) != shape(getattr(theirs, field), {}):
            line = min([mine.lineno, *(each.lineno for each in getattr(mine, field))])
            new = changed(mine, **{field: translate(getattr(theirs, field))})
            yield site.edit(f"wrong-definition/{form}", 2.2, new, line=line)
    if not scope.is_function:
        own = {getattr(each, "name", "") for each in mine.body}
        for method in (each for each in theirs.body if isinstance(each, ast.FunctionDef) and each.name not in own):
            yield site.edit("missing-step/method", 4, changed(mine, body=[*mine.body, translate(method)]))
    elif shape(mine.args.defaults, {}) != shape(theirs.args.defaults, {}):
        arguments = changed(mine.args, defaults=translate(theirs.args.defaults))
        yield site.edit("wrong-definition/default", 2.2, changed(mine, args=arguments))


def rewrite(pairing: Pairing, answer: Program, scope: Scope) -> Edit | None:
    """The solution's function in the place of the member's, with the helpers and imports that the member lacks."""
    partner = pairing.partner(scope)
    if not partner or scope.function is not scope.node or not isinstance(partner.node, ast.FunctionDef):
        return None
    site = answer.sites[scope.node]
    owners: dict[str, ast.expr] = {partner.owner.name: name(scope.owner.name)} if partner.owner and scope.owner else {}

    def lacking(block: list[ast.stmt]) -> list[ast.stmt]:
        has = answer.names | pairing.attributes.keys()
        missing = [each for each in block if not is_docstring(each) and _defined_name(each) not in has]
        helpers = [each for each in missing if not _defined_name(each).endswith("__")]
        copies: list[ast.stmt] = copied(helpers, owners, pairing.attributes)
        return copies

    methods = lacking(partner.owner.body) if partner.owner and scope.owner else []
    changes: list[Change] = [site.replacement(copied(partner.node, owners, pairing.attributes), *methods)]
    top = changes.pop()[2] if site.parent is answer.tree else answer.tree.body
    added = lacking(pairing.solution.tree.body)
    has_own_classes = any(each.owner and each.owner.name not in pairing.solution.names for each in answer.functions)
    if has_own_classes and not scope.owner:
        # With the solution's classes, a function that makes an object would bypass the member's own classes.
        added = [each for each in added if not isinstance(each, ast.ClassDef)]
    early = [each for each in added if not (isinstance(each, ast.ClassDef) and each.bases)]
    changes.append((answer.tree, "body", [*early, *top, *(each for each in added if each not in early)]))
    is_empty = all(_is_placeholder(each.node) for each in scope.statements)
    first = scope.statements[0].node if scope.statements else site.node
    kind, cost = ("wrong-approach/unwritten", 1) if is_empty else ("wrong-approach/function", 9)
    return Edit(kind, cost, first.lineno, changes, first, None, site.node)


def _defined_name(statement: ast.stmt) -> str:
    match statement:
        case ast.Assign([ast.Name(defined)]) | ast.AnnAssign(ast.Name(defined)):
            return defined
    return str(getattr(statement, "name", ""))


def _is_placeholder(statement: ast.stmt) -> bool:
    match statement:
        case ast.Return(None | ast.Constant(None)):
            return True
    return does_nothing(statement)
