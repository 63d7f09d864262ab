"""A folder for each family of mistakes. A family is imported when a job first needs it.

A file holds one mistake as `RULE`, or a table of them as `RULES`.
"""

import os
from functools import cache
from importlib import import_module

from harness.diagnoses.rule import TIERS, Rule

_FAMILIES_OF_ERRORS = {
    SyntaxError: "syntax_errors",
    NameError: "name_errors",
    AttributeError: "attribute_errors",
    TypeError: "type_errors",
    BaseException: "other_errors",
}
FAMILIES = ("common", *_FAMILIES_OF_ERRORS.values(), "no_error", "timeouts")


def family_of(error: BaseException) -> str:
    return next(family for kind, family in _FAMILIES_OF_ERRORS.items() if issubclass(type(error), kind))


def module_names(family: str) -> list[str]:
    files = sorted(os.listdir(os.path.join(os.path.dirname(__file__), family)))
    return [f"{__name__}.{family}.{file[:-3]}" for file in files if file.endswith(".py") and file[0] not in "_."]


def rules_in(module_name: str) -> dict[str, Rule]:
    module = import_module(module_name)
    return getattr(module, "RULES", None) or {module_name.rpartition(".")[2].replace("_", "-"): module.RULE}


@cache
def load_rules(*families: str) -> dict[str, Rule]:
    """The rules by their ids. Those of the first tier are asked first, in case the search runs out of time."""
    rules = [each for family in families for name in module_names(family) for each in rules_in(name).items()]
    return dict(sorted(rules, key=lambda each: TIERS.index(each[1].tier)))
