"""Process 1 of the container. No member's code runs in it, and when it exits, everything ends."""

import _ctypes
import os
import select
import time

from harness.light_typing import TYPE_CHECKING, NoReturn
from harness.runtime.wire import STOP, WireChannel

if TYPE_CHECKING:
    import signal
else:
    # `signal` only wraps this module's numbers in enums, which are slow to import.
    import _signal as signal

INPUT = 0
PR_SET_DUMPABLE = 4
OOM_COUNTERS = ("/sys/fs/cgroup/memory.events", "/sys/fs/cgroup/memory/memory.oom_control")


def ran_out_of_memory(status: int) -> bool:
    if os.waitstatus_to_exitcode(status) != -signal.SIGKILL:
        return False
    for path in OOM_COUNTERS:
        try:
            with open(path) as counters:
                return "oom_kill 0\n" not in list(counters)
        except OSError:
            continue
    return True


def wait_for(worker: int, deadline: float, child_ended: int, replies: int) -> int:
    """Give the worker's exit status. No alarm keeps the deadline, because the worker could send us one too."""
    watched = [child_ended, INPUT]
    while (left := deadline - time.monotonic()) > 0:
        ended, status = os.waitpid(-1, os.WNOHANG)
        if ended == worker:
            return status
        readable = select.select(watched, [], [], left)[0] if ended == 0 else []
        if child_ended in readable:
            os.read(child_ended, 4096)
        if INPUT in readable:
            # The worker cannot read the input itself, or the member's code could take the stop out of it.
            received = os.read(INPUT, 4096)
            if received and STOP not in received:
                forward(received, replies)
            else:
                watched.remove(INPUT)
                os.kill(worker, signal.SIGKILL)
    os._exit(1)


def forward(reply: bytes, replies: int) -> None:
    """This must never wait: the member's code can fill the pipe, and nothing would then stop that code."""
    os.set_blocking(replies, False)
    try:
        os.write(replies, reply)
    except BlockingIOError:
        pass


def kill_all_others() -> None:
    """Only the container's processes can be seen from here, and the kernel spares process 1."""
    try:
        os.kill(-1, signal.SIGKILL)
    except ProcessLookupError:
        pass


def watch_children() -> int:
    """Give a descriptor that becomes readable when a child ends."""
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    signal.set_wakeup_fd(writing, warn_on_full_buffer=False)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    return reading


def forbid_tracing() -> None:
    """This is `ctypes.CDLL(None).prctl`, without the dozen modules that `ctypes` would import in every container."""
    prctl = _ctypes.dlsym(_ctypes.dlopen(None), "prctl")  # type: ignore
    _ctypes.call_function(prctl, (PR_SET_DUMPABLE, 0, 0, 0, 0))


def supervise(worker: int, deadline_pipe: int, replies: int, channel: WireChannel) -> NoReturn:
    """Enforce a deadline that holds when the bot is dead, and say why a worker died."""
    # The worker has the same user. This bars it from tracing us, and the kernel drops
    # every signal that it sends to a process 1 without a handler.
    forbid_tracing()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    child_ended = watch_children()

    if seconds := os.read(deadline_pipe, 1):
        deadline = time.monotonic() + seconds[0]
        status = wait_for(worker, deadline, child_ended, replies)
        kill_all_others()
        # The bot takes the first ending, so this one counts only if the worker sent none.
        channel.end("memory" if ran_out_of_memory(status) else "crashed")
        # Our exit sets the engine to work. The bot closes our input when it can spare the processor.
        while os.read(INPUT, 1):
            pass
    else:
        # The worker ended without a job. Exiting before it would cut off its error message.
        os.waitpid(worker, 0)
    os._exit(0)
