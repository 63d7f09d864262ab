"""One file for each kind of design note, with a function `find`. The id is the name of the file, with hyphens."""

from importlib import import_module

from harness.design.note import Kind

# The most important come first: how the classes share the work, then how single lines are written.
_IDS = (
    "type-ladder",
    "ladder-beside-dict",
    "global-state",
    "private-attribute",
    "copied-parent-code",
    "derived-value",
    "repeated-block",
    "broad-except",
    "own-class-name",
    "trivial-accessors",
    "special-method-called",
    "parent-by-name",
    "index-loop",
    "counted-loop",
    "spelled-out-boolean",
)

KINDS: dict[str, Kind] = {each: import_module(f"{__name__}.{each.replace('-', '_')}").find for each in _IDS}
