"""Loading libsteerspace, and calling its public functions."""

from __future__ import annotations

import ctypes
import os
import re
import warnings
from ctypes import c_bool, c_char_p, c_int, c_uint64, c_void_p
from functools import lru_cache
from pathlib import Path
from typing import Any, Sequence

_FILE_NAME = "libsteerspace.so.0"
_MESSAGE_BYTES = 1024  # the size of ss_error


class Error(Exception):
    """A call failed; the message says why.

    `tables` holds what the call found all the same, such as the agents that fail a requirement.
    """

    tables: Sequence[Any] = ()


def _library_path() -> str:
    """STEERSPACE_LIBRARY, the library installed or built beside this file, or the system's."""
    package = Path(__file__).resolve().parent
    near = [package, *(folder / below for folder in package.parents[:5]
                       for below in ("lib", "lib64", "build/.libs"))]
    found = next((str(path / _FILE_NAME) for path in near if (path / _FILE_NAME).exists()), None)
    return os.environ.get("STEERSPACE_LIBRARY") or found or _FILE_NAME


@lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    try:
        return ctypes.CDLL(_library_path())
    except OSError as cause:
        raise Error(f"{cause}; set STEERSPACE_LIBRARY to the library's path") from None


@lru_cache(maxsize=None)
def function(name: str, result: Any, *arguments: Any) -> Any:
    """The public function of that name, given its result type and argument types."""
    return ctypes.CFUNCTYPE(result, *arguments)((name, _library()))


def encode(text: str | os.PathLike[str] | None) -> bytes | None:
    """A text or path as the library takes it."""
    encoded = None if text is None else os.fsencode(text)
    if encoded and b"\0" in encoded:
        raise Error(f"{text!r} has a NUL character")
    return encoded


def _in_python_terms(message: bytes) -> str:
    """The library names options as the program's flags. A command that it quotes keeps them."""
    text = message.decode(errors="replace")
    if "'steerspace " in text:
        return text
    text = re.sub(r"(?<!\S)--force\b(, or force=True in Python,)?", "force=True", text)
    return re.sub(r"(?<!\S)--while (?=')", "condition=", text)


def call(name: str, *arguments: Any) -> None:
    """Calls a function that returns an ss_status and ends with an ss_error; raises Error.

    Each argument is None, bytes or a ctypes object. Wrap numbers, as in c_size_t(3).
    """
    message = ctypes.create_string_buffer(_MESSAGE_BYTES)
    if function(name, c_int)(*arguments, message) != 0:
        raise Error(_in_python_terms(message.value))


WarnCallback = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
ProgressCallback = ctypes.CFUNCTYPE(c_bool, c_void_p, c_char_p, c_uint64, c_uint64)


class Observer(ctypes.Structure):
    """An ss_observer that collects warnings, since a callback from C cannot raise one."""

    _fields_ = [("warn", WarnCallback), ("progress", ProgressCallback), ("context", c_void_p)]

    def __init__(self) -> None:
        messages: list[str] = []
        super().__init__(
            WarnCallback(lambda _, text: messages.append(_in_python_terms(text))))
        self._messages = messages

    def issue_warnings(self, stacklevel: int) -> None:
        """Issues those collected. `stacklevel` counts from the caller, as in warnings.warn."""
        while self._messages:
            warnings.warn(self._messages.pop(0), RuntimeWarning, stacklevel=stacklevel + 1)
