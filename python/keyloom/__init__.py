"""Keyloom, an open RNS-CKKS accelerator: write a program on NumPy arrays, and run it encrypted.

    program = keyloom.Program("set-1")
    x = program.input("x", length=3, range=(-1, 1))
    program.output("y", keyloom.sigmoid(x @ [0.5, -1, 2] + 0.3))

    client = keyloom.Client(program)
    with keyloom.Session(program.compile(), client.eval_keys) as session:
        result = session.run(x=client.encrypt([0.1, 0.2, 0.3]))
    y = client.decrypt(result["y"])

`keyloom.dask` spreads a batch over several cards and machines.
"""

import atexit
import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from . import _functions, _native
from ._client import Client
from ._errors import Error, Failure, Warning
from ._executable import Executable
from ._figures import Cost, Figures, Forecast
from ._formula import Formula
from ._functions import *
from ._params import Params
from ._program import Program
from ._session import Result, Session
from ._stored import Ciphertext, EvalKeys, PublicKey, SecretKey
from ._waiting import show_progress

__version__ = _native.VERSION

atexit.register(_native.abandon_files)

__all__ = [
    "Ciphertext",
    "Client",
    "Cost",
    "Error",
    "EvalKeys",
    "Executable",
    "Failure",
    "Figures",
    "Forecast",
    "Formula",
    "Params",
    "Program",
    "PublicKey",
    "Result",
    "SecretKey",
    "Session",
    "Warning",
    "show_progress",
]
__all__ += _functions.__all__

# Tracebacks, help() and pickles then show the names that users write.
for _name in __all__:
    globals()[_name].__module__ = __name__

if TYPE_CHECKING:
    from . import dask as dask
else:

    def __getattr__(name: str) -> ModuleType:
        """Imports `keyloom.dask` when it is first used, because Dask is optional."""
        if name == "dask":
            return importlib.import_module("keyloom.dask")
        raise AttributeError(f"module 'keyloom' has no attribute {name!r}")
