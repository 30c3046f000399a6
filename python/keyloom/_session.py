"""Programs on devices."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sized
from typing import TYPE_CHECKING, Literal, TypeAlias, TypeVar

from . import _native
from ._admission import Admission, Admitted, Input, Inputs
from ._arguments import StrPath
from ._errors import refusal
from ._executable import Executable
from ._figures import Figures
from ._stored import Ciphertext, KeysLike
from ._waiting import progress_bar, wait

if TYPE_CHECKING:
    from typing_extensions import Self

T = TypeVar("T")
On: TypeAlias = Literal["emulator", "rtl", "board"]


class Result(Mapping[str, Ciphertext]):
    """The outputs of one run, by name."""

    figures: Figures
    """What the run cost."""

    def __init__(self, outputs: dict[str, Ciphertext], figures: Figures) -> None:
        """Use `Session.run`."""
        self._outputs, self.figures = outputs, figures

    @property
    def cycles(self) -> int:
        """The cycles from start to done."""
        return self.figures.cycles

    def __getitem__(self, name: str) -> Ciphertext:
        if name not in self._outputs:
            raise KeyError(f"the program has no output {name!r}; it has {', '.join(self)}")
        return self._outputs[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._outputs)

    def __len__(self) -> int:
        return len(self._outputs)

    def __repr__(self) -> str:
        return f"<keyloom.Result {', '.join(self)}: {self.cycles:,} cycles ({self.figures.on})>"


class _Run:
    """It keeps its inputs until it has a result, so that it can be made again if it is cut short."""

    def __init__(self, admitted: Admitted) -> None:
        self.inputs, self.executable = admitted
        self.result: Result | None = None


class Session:
    """A program on a device, with its keys, which stay there from run to run.

    `keys` are `Client.eval_keys`, or one or several files or bytes, Keyloom's or another library's.
    `on` is "emulator", "rtl" for the SystemVerilog in Verilator, or "board" for an Alveo card. All
    give the same bytes. The other options are the command line's.

    If a rotation's key is missing, or an input has another level or scale than a fresh one, the
    program is compiled again for what is given. Close a session, or use it in a `with` statement.
    """

    def __init__(
        self,
        executable: Executable,
        keys: KeysLike | None = None,
        *,
        on: On = "emulator",
        waveform: StrPath | None = None,
        xclbin: StrPath | None = None,
        card: int | Literal["any"] | None = None,
        timeout: float | None = None,
    ) -> None:
        self._admission = Admission(executable, keys)
        self._options = (
            on,
            None if waveform is None else os.path.abspath(waveform),
            None if xclbin is None else os.path.abspath(xclbin),
            None if card is None else str(card),
            None if timeout is None else str(timeout),
        )
        self._lock, self._process = threading.RLock(), os.getpid()
        self._is_closed = False
        self._executable = self._admission.executable
        self._native: _native.Session | None = None
        self._job: _native.Job[object] | None = None
        # The runs that the device has been given and hasn't answered, oldest first.
        self._owed: deque[_Run] = deque()
        self._device(self._executable)

    @property
    def executable(self) -> Executable:
        """The form of the program that is on the device."""
        return self._executable

    def run(self, inputs: Inputs | None = None, /, **named: Input) -> Result:
        """Runs the program once, as in `run(x=x, y=y)` or `run({"x": x, "y": y})`.

        An input is a `Ciphertext`, a file or bytes, or for a table what `encrypt_table` gives.
        """
        if inputs is not None and named:
            if not isinstance(inputs, Mapping) or inputs.keys() & named.keys():
                raise refusal("an input has no name, or is given twice", "name each one once")
            inputs = {**inputs, **named}
        return self._finish(_Run(self._admission.admit(named if inputs is None else inputs)))

    def map(self, batch: Iterable[Inputs]) -> list[Result]:
        """Runs the program on each item, and gives the results in order.

        An item maps names to inputs, or is the only input. While a card works on one, the next
        input and the last result cross PCIe.
        """
        return list(self._stream(self._admission.admit_early(batch), batch))

    def imap(self, batch: Iterable[Inputs]) -> Iterator[Result]:
        """As `map`, but it takes each item when it needs it, and gives each result when it has it.

        An item that is refused raises its error after all the results before it.
        """
        return self._stream(self._admission.admit_each(batch), batch)

    def close(self) -> None:
        """Stops what is running, frees the card, and completes the waveform."""
        self._is_closed = True
        if self._process != os.getpid():
            return
        if (job := self._job) is not None:
            job.stop()
        with self._lock:
            self._release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> str:
        raise refusal(
            "a session holds a device, and can't be pickled",
            "send the executable and the keys, as `keyloom.dask` does",
        )

    def _stream(self, admitted: Iterable[Admitted], batch: object) -> Iterator[Result]:
        items, previous = iter(admitted), None
        with progress_bar("Batch", "runs", len(batch) if isinstance(batch, Sized) else None) as bar:
            while True:
                current, fault = None, None
                try:
                    current = _Run(next(items))
                except StopIteration:
                    pass
                except Exception as error:  # noqa: BLE001 - it waits for the result before it
                    fault = error
                if current is not None:
                    self._submit(current)
                if previous is not None:
                    yield self._finish(previous)
                    bar.update()
                if fault is not None:
                    raise fault
                if current is None:
                    return
                previous = current

    def _submit(self, run: _Run) -> None:
        self._check_usable()
        with self._lock:
            if run.executable is not self._executable and self._owed:
                self._finish(self._owed[-1])
            device = self._device(run.executable)
            if not self._owed:
                self._wait(device.begin())
            natives = {name: ciphertext._native for name, ciphertext in run.inputs.items()}
            self._settle(device.submit(natives), run)

    def _finish(self, run: _Run) -> Result:
        self._check_usable()
        with self._lock:
            if run.result is None and run not in self._owed:
                self._submit(run)
            while run.result is None:
                self._settle(self._device(run.executable).collect())
            return run.result

    def _settle(self, job: _native.Job[_native._Finished | None], *submitted: _Run) -> None:
        """Gives the job's outputs, if it has any, to the oldest run."""
        # If the job fails or is stopped, nothing is owed, and the next batch begins afresh.
        owed, self._owed = self._owed + deque(submitted), deque()
        finished = self._wait(job)
        if finished is not None:
            params = self._executable.params
            outputs = {name: Ciphertext(native, params) for name, native in finished[0].items()}
            owed.popleft().result = Result(outputs, Figures(*finished[1]))
        self._owed = owed

    def _device(self, executable: Executable) -> _native.Session:
        """The device, with this form of the program loaded."""
        self._check_usable()
        if self._native is None or executable is not self._executable:
            compiled, keys = executable._compile(), self._admission.keys._native
            self._release()
            job = _native.Session.open(compiled, keys, self._options)
            self._native, self._executable = self._wait(job), executable
        return self._native

    def _wait(self, job: _native.Job[T]) -> T:
        self._job = job
        return wait(job)

    def _release(self) -> None:
        native, self._native = self._native, None
        self._owed.clear()
        if native is not None:
            wait(native.close())

    def _check_usable(self) -> None:
        if self._is_closed:
            raise refusal("the session is closed", "take its results inside the `with` statement")
        if self._process != os.getpid():
            raise refusal("the session belongs to another process", "open one after the fork")
