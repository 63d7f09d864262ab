"""Keeps the compiled modules that jobs import in one file, which the image's build writes.

Every container imports them anew, and would otherwise search its file system for each.
"""

import marshal
import os
import sys

# `importlib.machinery` gives the same classes, but importing it costs part of what this module saves.
from _frozen_importlib import ModuleSpec
from _frozen_importlib_external import SourceFileLoader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType

HARNESS = os.path.dirname(__file__)
BUNDLE = os.path.join(HARNESS, "modules.bundle")


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, start: int, size: int) -> None:
        super().__init__(name, path)
        self._start, self._size = start, size

    def get_code(self, fullname: str) -> "CodeType":
        # The file is not kept open, because the member's code could close it.
        descriptor = os.open(BUNDLE, os.O_RDONLY)
        try:
            code: CodeType = marshal.loads(os.pread(descriptor, self._size, self._start))
        finally:
            os.close(descriptor)
        return code


class _Finder:
    def __init__(self) -> None:
        with open(BUNDLE, "rb") as file:
            header = file.read(int.from_bytes(file.read(4)))
            self._first = file.tell()
        self._index: dict[str, tuple[str, list[str] | None, int, int]] = marshal.loads(header)

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in self._index:
            return None
        source, folders, offset, size = self._index[name]
        spec = ModuleSpec(name, _Loader(name, source, self._first + offset, size), origin=source)
        spec.has_location, spec.cached, spec.submodule_search_locations = True, BUNDLE, folders
        return spec


def install() -> None:
    sys.meta_path.insert(0, _Finder())


def _compile_lean(path: str) -> "CodeType":
    """Leave out the annotations of functions. Nothing reads them at run time, and they take long to load."""
    import ast

    with open(path, "rb") as file:
        tree = ast.parse(file.read(), path)
    for node in ast.walk(tree):
        if isinstance(node, ast.arg):
            node.annotation = None
        elif isinstance(node, ast.FunctionDef):
            node.returns = None
    return compile(tree, path, "exec", dont_inherit=True)


def write() -> None:
    """Bundle the harness, and the modules that it imports."""
    from importlib import import_module
    from importlib.util import find_spec
    from pkgutil import walk_packages

    for found in walk_packages([HARNESS], "harness."):
        if not found.name.endswith("__main__") and ("pytest" not in found.name or find_spec("pytest")):
            import_module(found.name)
    import_module("harness.warm_up").warm_up()
    index, codes = {}, bytearray()
    for name, module in list(sys.modules.items()):
        spec = getattr(module, "__spec__", None)
        if spec and spec.name == name and isinstance(spec.loader, SourceFileLoader):
            is_ours = spec.origin.startswith(HARNESS)
            code = marshal.dumps(_compile_lean(spec.origin) if is_ours else spec.loader.get_code(name))
            index[name] = (spec.origin, spec.submodule_search_locations, len(codes), len(code))
            codes += code
    header = marshal.dumps(index)
    with open(BUNDLE, "wb") as file:
        file.write(len(header).to_bytes(4) + header + codes)
