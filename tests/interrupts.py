"""A Ctrl-C that comes after some of this process's own time, so a busy machine changes nothing."""

import gc
import signal
from contextlib import contextmanager


@contextmanager
def ctrl_c_after(seconds):
    """Raise `KeyboardInterrupt` in the block once it has computed for `seconds`."""
    gc.collect()  # Python drops a KeyboardInterrupt that lands in an earlier test's finaliser
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
