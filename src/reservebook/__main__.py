"""The command as a process of its own."""

import atexit
import gc
import io
import os
import sys


def run() -> None:
    # Starting and stopping are most of a quick command's time. No work here needs BLAS threads or pydantic plugins,
    # and collecting garbage during imports or at exit frees nothing of note.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # A terminal that cannot show a character in a title should still get the rest.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")

    from reservebook.cli import main

    main(prog_name="reservebook")


if __name__ == "__main__":
    run()
