"""The first rows of the table: the fixes that the rules propose, for mistakes that have a name of their own."""

import ast
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import combinations

from harness.job_types import Patch, Proposal
from harness.repair.edit import Change, Edit, applied
from harness.repair.program import Program
from harness.repair.translation import copied

_MOST_FIXED_TOGETHER = 6
# Working on a copy also cures a wrong operator, so the commonest slips are tried before such a fix.
_COST_IF_IT_MAY_HIDE_FAULTS = 1.35


def proposed_edits(program: Program, nodes: list[ast.AST], proposals: list[Proposal]) -> Iterator[Edit]:
    """A patch names its node by its place in `nodes`. One mistake is often made in several places at once."""
    alike = defaultdict(list)
    for index, proposal in enumerate(proposals):
        alike[proposal["kind"]].append(index)
    for group in alike.values():
        sizes = range(1, len(group) + 1) if len(group) <= _MOST_FIXED_TOGETHER else [1]
        for chosen in (each for size in sizes for each in combinations(group, size)):
            first = proposals[chosen[0]]
            patches = [patch for index in chosen for patch in proposals[index]["patches"]]
            cost = 0.1 * len(chosen) + _COST_IF_IT_MAY_HIDE_FAULTS * first["mayHideFaults"]
            edit = Edit(first["kind"], cost, first["line"], [], None, None, proposal=chosen[0])
            if changes := _changes(program, nodes, patches, edit):
                yield edit._replace(changes=changes)


def _changes(program: Program, nodes: list[ast.AST], patches: list[Patch], edit: Edit) -> list[Change]:
    changes: list[Change] = []
    # Several patches may be in one block, so each is worked out with the earlier ones made.
    with ExitStack() as stack:
        for patch in sorted(patches, key=lambda each: each["where"] == "instead"):
            node = nodes[patch["node"]]
            if not (site := program.sites.get(node)):
                continue
            if site.position is not None:
                if node not in site.block:
                    continue
                site = site._replace(position=site.block.index(node))
            new = _parsed(patch["source"], node)
            placed = {"instead": new, "before": [*new, node], "after": [node, *new]}[patch["where"]]
            changes.append(site.replacement(*placed))
            stack.enter_context(applied(edit._replace(changes=changes[-1:])))
    return changes


def _parsed(source: str, node: ast.AST) -> list[ast.AST]:
    if isinstance(node, ast.stmt):
        return [copied(each, {}, {}) for each in ast.parse(source).body]
    expression = copied(ast.parse(source, mode="eval").body, {}, {})
    if hasattr(expression, "ctx") and hasattr(node, "ctx"):
        expression.ctx = node.ctx
    return [expression]
