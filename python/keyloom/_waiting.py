"""Waiting for the compiled part, with a progress bar, in steps short enough for Ctrl-C."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, NoReturn, TypeVar

from tqdm import tqdm

from ._errors import Warning, warn

if TYPE_CHECKING:
    from ._native import Job

T = TypeVar("T")

POLL_MILLISECONDS = 50
# The seconds before a bar appears and between its updates, where it is watched and in a log.
WATCHED_PACE = (1.0, 0.2)
LOGGED_PACE = (15.0, 15.0)

_is_shown: bool | None = None


def show_progress(shown: bool | None = True) -> None:
    """Turns progress bars on standard error on or off.

    By default (`None`) a bar appears after a second on a terminal or in a notebook, and is written
    every 15 seconds to a log. `True` treats a log as a terminal.
    """
    global _is_shown
    _is_shown = shown


def progress_bar(what: str, things: str, total: int | None) -> tqdm[NoReturn]:
    """A bar that counts `things`, or shows only the time if there are none."""
    is_terminal = getattr(sys.stderr, "isatty", bool)()
    is_watched = _is_shown or is_terminal or "ipykernel" in sys.modules
    delay, interval = WATCHED_PACE if is_watched else LOGGED_PACE
    return tqdm(
        desc=what,
        total=total,
        unit=f" {things}",
        bar_format=None if things else "{desc} ({elapsed})",
        delay=delay,
        mininterval=interval,
        miniters=0,
        leave=False,
        disable=_is_shown is False or sys.stderr is None,
    )


def wait(job: Job[T], told: set[str] | None = None, *, warns: bool = True) -> T:
    """The job's result. Its warnings are raised, but for those in `told`, which they then join."""
    try:
        done = job.wait(POLL_MILLISECONDS)
        while done is None:
            done = _follow_stage(job)
    except BaseException:
        job.stop()
        raise
    for parts in job.warnings() if warns else ():
        if told is None or parts[0] not in told:
            warn(Warning._from_native(*parts))
            if told is not None:
                told.add(parts[0])
    return done[0]


def _follow_stage(job: Job[T]) -> tuple[T] | None:
    """Waits until the job ends, or goes on to another stage."""
    what, things, _, total = job.stage()
    with progress_bar(what or "Working", things, total) as bar:
        while (done := job.wait(POLL_MILLISECONDS)) is None:
            now, _, count, _ = job.stage()
            if now != what:
                break
            bar.update(count - bar.n)
    return done
