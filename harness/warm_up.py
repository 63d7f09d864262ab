"""The work that a container does in advance, as long as no job has come.

In a burst every container gets its job at once. It then skips all this, and imports only what that job needs.
"""

import gc
from collections.abc import Callable, Iterator

# The likeliest to be needed come first. The standard modules are those that members' code uses most.
PRELOADED = (
    "harness.diagnoses.checks",
    "harness.diagnoses.programs",
    "harness.runtime.program",
    "harness.repair.job",
    "harness.paste.repairs",
    "harness.paste.stray_line",
    "copy",
    "dataclasses",
    "typing",
    "traceback",
    "math",
    "symtable",
    "harness.runtime.suggestion",
)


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
    # The collector would otherwise walk the harness's own objects during the job.
    gc.freeze()
