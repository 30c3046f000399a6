"""The package's exceptions and warnings, and the place in the user's code that they point to."""

from __future__ import annotations

import inspect
import warnings
from typing import TYPE_CHECKING

from ._wording import reword

if TYPE_CHECKING:
    from typing_extensions import Self


class _Message(Exception):
    """A message, whole and in its parts."""

    message: str
    """The cause."""
    help: str | None
    """The way out."""
    file: str | None
    """The file at fault, which may be the Python source of a formula."""
    line: int | None
    """The line at fault, from 1."""

    def __init__(
        self,
        text: str,
        message: str | None = None,
        help: str | None = None,
        file: str | None = None,
        line: int | None = None,
    ) -> None:
        super().__init__(text)
        self.message = text if message is None else message
        self.help, self.file, self.line = help, file, line

    @classmethod
    def _from_native(
        cls, text: str, message: str, help: str | None, file: str | None, line: int | None
    ) -> Self:
        """A message of the compiled part, in Python's words."""
        is_about_text = file is not None and line is not None and not _is_python(file)

        def reworded(words: str) -> str:
            return reword(words, is_about_text=is_about_text)

        return cls(reworded(text), reworded(message), help and reworded(help), file, line)


class Error(_Message):
    """Keyloom refused its input. `message` has the cause, and `help` the way out."""


class Failure(Error):
    """A device, a tool or the disk failed, through no fault of the input."""


class Warning(_Message, UserWarning):
    """A result may be wrong, imprecise or insecure. It has the attributes of `Error`."""


def _is_python(file: str) -> bool:
    """Whether this is Python's source, which may be a notebook's cell or a script with no suffix."""
    running = (frame.filename for frame in inspect.stack(context=0))
    return file.endswith(".py") or file.startswith("<") or file in running


def refusal(message: str, help: str) -> Error:
    """An error in the form of those that the compiled part raises."""
    return Error(f"{message}\nhelp: {help}", message, help)


def caller() -> tuple[str, int, int]:
    """The file and line that called into the package, and how many frames above the asker's."""
    frame, height = inspect.currentframe(), -1
    while frame is not None:
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        if package not in ("keyloom", "functools"):
            return frame.f_code.co_filename, frame.f_lineno, height
        frame, height = frame.f_back, height + 1
    return "<unknown>", 0, 0


def warn(warning: Warning) -> None:
    """Warns on behalf of the line that called into the package."""
    warnings.warn(warning, stacklevel=caller()[2] + 1)
