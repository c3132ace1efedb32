"""The command as a process of its own. Starting and stopping are most of a quick command's time."""

import atexit
import ctypes
import errno
import gc
import io
import os
import sys
from contextlib import suppress

_CANNOT_WRITE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EBADF)
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8


def run() -> None:
    # No work here needs BLAS threads or pydantic plugins, and collecting garbage during imports or at exit frees
    # nothing of note.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    _keep_freed_memory()
    # Python leaves a stream that was closed at the start as None.
    sys.stdout, sys.stderr = (stream or io.StringIO() for stream in (sys.stdout, sys.stderr))
    # A terminal that cannot show a character in a title should still get the rest.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")

    from reservebook.cli import main

    try:
        main(prog_name="reservebook")
    except OSError as error:
        # Files have errors of their own, so one with no name is a stream's.
        if error.errno not in _CANNOT_WRITE or error.filename:
            raise
        with suppress(OSError):
            print(f"Error: Cannot write the output: {error.strerror}.", file=sys.stderr, flush=True)
        # Python would try to flush the same text again as it exits.
        sys.stdout = sys.stderr = io.StringIO()
        sys.exit(2)


def _keep_freed_memory() -> None:
    """glibc hands each freed array back to the system, and on some machines fetching it again is slow."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, 32 * 2**20)
        mallopt(_M_TRIM_THRESHOLD, 256 * 2**20)
        mallopt(_M_ARENA_MAX, 1)


if __name__ == "__main__":
    run()
