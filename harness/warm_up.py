"""The work that a container does in advance, as long as no job has come.

In a burst every container gets its job at once. It then skips all this, and imports only what that job needs.
"""

import gc
import sys
from collections.abc import Callable, Iterator

from harness.jobs import run_job
from harness.runtime.wire import WireChannel, from_json, to_json

# The likeliest to be needed come first. The standard modules are those that members' code uses most.
PRELOADED = (
    "harness.diagnoses.checks",
    "harness.diagnoses.programs",
    "harness.runtime.program",
    "harness.repair.job",
    "harness.paste.repairs",
    "harness.paste.fences",
    "harness.paste.stray_line",
    "copy",
    "dataclasses",
    "typing",
    "traceback",
    "math",
    "signal",
    "symtable",
    "harness.runtime.suggestion",
)


# Python is slow the first time that it does anything, such as compiling code or a pattern. So a made-up answer
# goes the way of a wrong one: its quotes are repaired, its check fails, and the rules are asked why.
REHEARSAL = {
    "kind": "check",
    "code": "class Box:\n    items = []\n    def add(self, item):\n        self.items.append(item or “?”)",
    "checks": [["box = Box()", "for item in [0, 'a']: box.add(item)", "box.add(1)", "box.items[3]", "box.items"]],
    "setup": "",
    "fakeTime": False,
    "outputKept": 0,
    "outputKill": 0,
}
REHEARSAL_REPLY = "[3]"


def _module_names() -> Iterator[str]:
    yield from PRELOADED
    from harness.diagnoses.rules import FAMILIES, module_names

    for family in FAMILIES:
        yield from module_names(family)


def warm_up(job_has_come: Callable[[], bool] = lambda: False) -> None:
    for name in _module_names():
        if job_has_come():
            break
        __import__(name)
    else:
        channel = WireChannel(lambda: "null" if job_has_come() else REHEARSAL_REPLY, len, len, sys.exit)
        run_job(from_json(to_json(REHEARSAL)), channel)
        gc.collect()
    # The collector would otherwise walk the harness's own objects during the job.
    gc.freeze()
