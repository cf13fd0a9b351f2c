"""Child processes that never outlive their parent, on any system."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import IO


def start_child(
    module: str, arguments: Sequence[object], folder: Path, environment: Mapping[str, str], log: IO[bytes]
) -> subprocess.Popen[bytes]:
    """Run a module of this package in `folder`. The module calls `when_parent_lets_go`."""
    return subprocess.Popen(
        # The same modules as here, whatever the working folder holds.
        [sys.executable, "-Pm", f"flows.orchestration.{module}", *map(str, arguments)],
        cwd=folder,
        env={
            **environment,
            "PYTHONPATH": os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path),
            "PYTHONIOENCODING": "utf-8",
        },
        stdin=subprocess.PIPE,
        stdout=log,
        stderr=log,
        # Out of reach of Ctrl-C, on POSIX and on Windows, so that the parent decides the order of stopping.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def stop_child(process: subprocess.Popen[bytes], timeout_s: float) -> None:
    """Return once it is gone."""
    try:
        process.communicate(b"stop", timeout=timeout_s)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def when_parent_lets_go(leave: Callable[[bool], object]) -> None:
    """Call `leave(parent_was_killed)` once standard input speaks or closes, as it does however the parent dies."""
    # On Windows a pending read of the real standard input can block the loading of DLLs.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=lambda: leave(not os.read(pipe, 1)), daemon=True).start()


def last_words(log: Path, exit_code: int | None) -> str:
    lines = log.read_text(encoding="utf-8", errors="replace").strip().splitlines()
    return lines[-1] if lines else f"exit code {exit_code}"
