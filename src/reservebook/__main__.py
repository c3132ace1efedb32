"""The command as a process of its own."""

import atexit
import gc
import os


def run() -> None:
    # Starting and stopping are most of a quick command's time. No work here needs BLAS threads or pydantic plugins,
    # and collecting garbage during imports or at exit frees nothing of note.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)

    from reservebook.cli import main

    main(prog_name="reservebook")


if __name__ == "__main__":
    run()
