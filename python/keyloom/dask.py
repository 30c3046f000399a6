"""Batches on a Dask cluster, with one session on each worker.

Dask decides where each part of a batch runs, and runs it again if its worker is lost. The program
and the evaluation keys travel as worker plugins, so each worker gets them once, even one that joins
later. The secret key never leaves the client.
"""

from __future__ import annotations

import asyncio
import contextlib
import io
import itertools
import math
import pickle
import threading
import uuid
from collections import deque
from collections.abc import Iterable, Iterator, Sized
from typing import TYPE_CHECKING, Any, Literal

try:
    import dask.config
    import distributed
except ImportError as error:
    raise ImportError("keyloom.dask needs Dask: pip install 'keyloom[dask]'") from error

from ._admission import Admission, Admitted, Inputs
from ._arguments import StrPath, whole
from ._errors import refusal
from ._executable import Executable
from ._params import Params
from ._session import On, Result, Session
from ._stored import EvalKeys, KeysLike
from ._waiting import progress_bar

if TYPE_CHECKING:
    from typing_extensions import Self

__all__ = ["Sessions", "map"]

# Dask's messages hold no single value of 2 GiB, and keys can be larger.
PARCEL_BYTES = 256 << 20
# The runs in one task, at most. Transfers overlap within a task, but not from one to the next.
LONGEST_TASK = 8
# So many tasks for each worker are with the scheduler at a time, which holds their inputs.
TASKS_AHEAD = 3
# What Dask raises for a plugin, a worker or a scheduler that is gone, and so holds nothing.
GONE = (OSError, ValueError, RuntimeError)


class _Pickler(pickle.Pickler):
    """Leaves out the parameters. Both ends have them, and TenSEAL's context has the keys in it."""

    def persistent_id(self, value: object) -> str | None:
        return "params" if isinstance(value, Params) else None


class _Unpickler(pickle.Unpickler):
    def __init__(self, contents: bytes, params: Params) -> None:
        super().__init__(io.BytesIO(contents))
        self.params = params

    def persistent_load(self, name: object) -> Params:
        return self.params


def _pack(value: object) -> bytes:
    contents = io.BytesIO()
    _Pickler(contents).dump(value)
    return contents.getvalue()


class _Parcel(distributed.WorkerPlugin):
    """A piece of the evaluation keys' bytes."""

    def __init__(self, contents: bytes) -> None:
        self.contents = contents


class _Resident(distributed.WorkerPlugin):
    """A worker's session, which its first task opens."""

    def __init__(self, executable: bytes, parcels: list[str], options: dict[str, Any]) -> None:
        self.executable, self.parcels, self.options = executable, parcels, options

    def setup(self, worker: distributed.Worker) -> None:
        self.lock = threading.Lock()
        self.keys: EvalKeys | None = None
        self.session: Session | None = None
        self.is_gone = False

    async def teardown(self, worker: distributed.Worker) -> None:
        self.is_gone = True
        if self.session is not None:
            await asyncio.to_thread(self.session.close)

    def run(self, worker: distributed.Worker, batch: bytes) -> bytes:
        with self.lock:
            if self.session is None:
                self.session = self._open(worker)
            # The batch may have been given up while the session opened.
            if self.is_gone:
                self.session.close()
            inputs = _Unpickler(batch, self.session.executable.params).load()
            return _pack(self.session.map(inputs))

    def _open(self, worker: distributed.Worker) -> Session:
        executable = pickle.loads(self.executable)
        if self.keys is None:
            parcels: list[Any] = [worker.plugins[name] for name in self.parcels]
            contents = b"".join(parcel.contents for parcel in parcels)
            self.keys = EvalKeys.load(contents, executable.params)
            for parcel in parcels:
                parcel.contents = b""
        return Session(executable, self.keys, **self.options)


class _Lease(distributed.SchedulerPlugin):
    """Takes the keys off the cluster if their client leaves it with the sessions still open."""

    def __init__(self, name: str, client: str) -> None:
        self.name, self.client = name, client

    def remove_client(self, scheduler: distributed.Scheduler, client: str) -> None:
        if client == self.client:
            self.task = asyncio.ensure_future(self._end(scheduler))

    async def _end(self, scheduler: distributed.Scheduler) -> None:
        for name in [name for name in scheduler.worker_plugins if name.startswith(self.name)]:
            with contextlib.suppress(*GONE):
                await scheduler.unregister_worker_plugin(comm=None, name=name)
        with contextlib.suppress(*GONE):
            scheduler.remove_plugin(self.name)


def _run(name: str, batch: bytes) -> bytes:
    """A task. It takes and gives pickles, so that the scheduler doesn't parse the ciphertexts."""
    worker = distributed.get_worker()
    resident: Any = worker.plugins[name]
    return bytes(resident.run(worker, batch))


class Sessions:
    """A program and its keys on every worker of a cluster, for as many batches as you like.

    The arguments after `dask_client` are those of `keyloom.Session`. With `on="board"`, start one
    worker process for each card: each takes the first free card of its machine. `xclbin` is a path
    on the workers. Close it, or use it in a `with` statement.
    """

    def __init__(
        self,
        dask_client: distributed.Client,
        executable: Executable,
        keys: KeysLike | None = None,
        *,
        on: On = "emulator",
        xclbin: StrPath | None = None,
        card: int | Literal["any"] | None = None,
        timeout: float | None = None,
    ) -> None:
        if not isinstance(dask_client, distributed.Client):
            raise TypeError(f"expected Dask's `Client`, and this is {type(dask_client)}")
        self._client: Any = dask_client
        self._admission = Admission(executable, keys)
        self._name = f"keyloom-{uuid.uuid4().hex}"
        self._plugins: list[str] = []
        card = "any" if card is None and on == "board" else card
        options = {"on": on, "xclbin": xclbin, "card": card, "timeout": timeout}
        # Only the keys that were parsed are written, whatever else their source held.
        contents = self._admission.keys.to_bytes()
        self._client.register_plugin(_Lease(self._name, dask_client.id), name=self._name)
        try:
            for start in range(0, len(contents), PARCEL_BYTES):
                parcel = _Parcel(contents[start : start + PARCEL_BYTES])
                self._register(parcel, f"{self._name}-keys-{start}")
            resident = _Resident(pickle.dumps(executable), list(self._plugins), options)
            self._register(resident, self._name)
        except BaseException:
            self.close()
            raise

    def map(self, batch: Iterable[Inputs], *, chunk: int | None = None) -> list[Result]:
        """Runs the program on each item, as `Session.map` does, and gives the results in order.

        One task has `chunk` runs: by default up to 8, and fewer if a worker would be left idle.
        """
        return list(self._stream(self._admission.admit_early(batch), batch, chunk))

    def imap(self, batch: Iterable[Inputs], *, chunk: int | None = None) -> Iterator[Result]:
        """As `map`, but it takes items as the workers need them, and gives results as they come.

        An item that is refused raises its error after all the results before it.
        """
        return self._stream(self._admission.admit_each(batch), batch, chunk)

    def close(self) -> None:
        """Closes the workers' sessions, and takes the keys off the cluster."""
        plugins, self._plugins = self._plugins, []
        # If Dask's client has closed first, the lease has done this.
        if not plugins or self._client.scheduler is None:
            return
        for name in reversed(plugins):
            with contextlib.suppress(*GONE):
                self._client.unregister_worker_plugin(name)
        with contextlib.suppress(*GONE):
            self._client.unregister_scheduler_plugin(self._name)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _register(self, plugin: distributed.WorkerPlugin, name: str) -> None:
        self._plugins.append(name)
        self._client.register_plugin(plugin, name=name)

    def _workers(self) -> int:
        if not self._plugins or self._client.scheduler is None:
            raise refusal("the sessions are closed", "take the results inside the `with` statement")
        return max(1, len(self._client.nthreads()))

    def _stream(
        self, admitted: Iterable[Admitted], batch: object, chunk: int | None
    ) -> Iterator[Result]:
        total = len(batch) if isinstance(batch, Sized) else None
        if chunk is None:
            share = LONGEST_TASK if total is None else math.ceil(total / (2 * self._workers()))
            chunk = max(1, min(LONGEST_TASK, share))
        faults: list[Exception] = []
        tasks = _cut(admitted, whole(chunk, "the chunk", low=1), faults)
        futures: deque[Any] = deque()
        try:
            with progress_bar("Batch", "runs", total) as bar:
                while True:
                    room = max(0, TASKS_AHEAD * self._workers() - len(futures))
                    futures.extend(self._submit(task) for task in itertools.islice(tasks, room))
                    if not futures:
                        break
                    results = _Unpickler(
                        futures[0].result(), self._admission.executable.params
                    ).load()
                    futures.popleft()
                    bar.update(len(results))
                    yield from results
        finally:
            for future in futures:
                future.release()
        if faults:
            raise faults[0]

    def _submit(self, task: list[Admitted]) -> Any:
        batch = _pack([admitted.inputs for admitted in task])
        key = f"keyloom-{uuid.uuid4().hex}"
        # Dask's advice is to scatter large inputs, but those would be lost with their worker.
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": 1 << 62}):
            return self._client.submit(_run, self._name, batch, key=key)


def _cut(items: Iterable[Admitted], size: int, faults: list[Exception]) -> Iterator[list[Admitted]]:
    """Lists of so many items. An error ends them, and is put in `faults` to be raised in its turn."""
    task: list[Admitted] = []
    try:
        for item in items:
            task.append(item)
            if len(task) == size:
                yield task
                task = []
    except Exception as error:  # noqa: BLE001
        faults.append(error)
    if task:
        yield task


def map(
    dask_client: distributed.Client,
    executable: Executable,
    keys: KeysLike | None,
    inputs: Iterable[Inputs],
    *,
    on: On = "emulator",
    xclbin: StrPath | None = None,
    card: int | Literal["any"] | None = None,
    timeout: float | None = None,
    chunk: int | None = None,
) -> list[Result]:
    """Runs one batch on a cluster, and gives the results in order. See `Sessions` for the options."""
    with Sessions(
        dask_client, executable, keys, on=on, xclbin=xclbin, card=card, timeout=timeout
    ) as sessions:
        return sessions.map(inputs, chunk=chunk)
