"""The library's options structs, filled from keyword arguments."""

from __future__ import annotations

import ctypes
import difflib
import operator
import os
from ctypes import (POINTER, byref, c_bool, c_char_p, c_double, c_int, c_size_t, c_uint32,
                    c_uint64, c_void_p)
from functools import lru_cache
from typing import Any, Iterable, Mapping, Union

from ._library import Error, call, encode

Path = Union[str, "os.PathLike[str]"]
Names = Union[str, Iterable[str]]  # "orca,ppr" or ["orca", "ppr"]

_TEXTS = POINTER(c_char_p)
_TYPES: dict[str, Any] = {
    "": c_char_p, "texts": _TEXTS, "bool": c_bool, "int": c_int, "size": c_size_t,
    "u32": c_uint32, "u64": c_uint64, "real": c_double, "pointer": c_void_p}
_READING = "scenario selection agents:size radius:real fps:real unit columns run"

# The members of ss_KIND_options that follow `size`, as NAME:TYPE. One with no type is a text.
MEMBERS = {
    "study": """threads:int force:bool categories specs:texts spec_count:size where count:u64
        seed:u64 shard:u32 shard_count:u32 paths weights model algorithms timing:bool panel
        resume:bool name sets agents:size diverse:u64 against budget:u64 keep:u64 repeats:u64 map
        scale:real least_agents:size most_agents:size radius:real policy:pointer robot:pointer""",
    "rank": "by categories paths top:size threads:int agents:size model",
    "prediction": """threads:int categories algorithms model fresh:bool force:bool hold_out:real
        epochs:u32 seed:u64""",
    "scenario": """threads:int where selection agents:size paths model algorithms
        interactions:bool whole:bool force:bool policy:pointer robot:pointer""",
    "list": "kind",
    "show": "selection agents:size table model scale:real",
    "trace": "algorithm selection agents:size format force:bool threads:int repeat:u64",
    "draw": """threads:int force:bool interactions:bool whole:bool selection algorithms count:size
        columns:size agents:size repeat:u64 scale:real heat:bool measure scenario radius:real
        fps:real unit file_columns run robot:pointer""",
    "view": """threads:int force:bool algorithms rules sketch selection agents:size scenario
        radius:real fps:real unit columns run""",
    "score": f"""weights agent_weights case_weights require all_metrics:bool store
        missing_fails:bool force:bool threads:int {_READING}""",
    "detect": f"""rules sketch built_in:bool only except let list:bool algorithms categories
        force:bool threads:int summary:bool every:real fail_on {_READING}""",
    "compare": "algorithms categories sets measures margin:real worst:size fail_on_regression:bool",
    "suite": """file cases algorithms by overview:bool threads:int fps:real unit columns run
        list:bool text:bool output format force:bool""",
    "shrink": """algorithm against condition selection agents:size force:bool threads:int
        policy:pointer robot:pointer picture""",
    "report": "threads:int force:bool replays:int hard_set",
    "export": "format selection agents:size table_only:bool force:bool paths:bool",
    "verify": "categories all:bool sample:size seed:u64 threads:int",
}


@lru_cache(maxsize=None)
def struct_of(kind: str) -> type[ctypes.Structure]:
    members = (member.partition(":") for member in MEMBERS[kind].split())
    fields = [("size", c_size_t), *((name, _TYPES[type_]) for name, _, type_ in members)]
    return type(f"ss_{kind}_options", (ctypes.Structure,), {"_fields_": fields})


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def texts(values: Path | Iterable[Path]) -> ctypes.Array[c_char_p]:
    """One text or several, as an array for the library."""
    listed = [values] if isinstance(values, (str, os.PathLike)) else list(values)
    return (c_char_p * len(listed))(*map(encode, listed))


def _convert(name: str, value: Any, type_: Any) -> Any:
    if type_ is c_char_p:
        if isinstance(value, Mapping):
            value = [f"{key}={item}" for key, item in value.items()]
        return encode(value if is_path(value) else ",".join(map(str, value)))
    if type_ is c_double:
        return float(value)
    if type_ is c_bool:
        return bool(value)
    if type_ is c_void_p:
        return ctypes.addressof(value)
    if type_(operator.index(value)).value != value:  # ctypes would wrap it round in silence
        raise Error(f"{name}={value} is out of range")
    return value


def make_options(kind: str, given: Mapping[str, Any]) -> Any:
    """A pointer to the library's defaults, changed by each given value that is not None."""
    options = struct_of(kind)()
    call("ss_options_init", kind.encode(), byref(options), c_size_t(ctypes.sizeof(options)))
    types = {field[0]: field[1] for field in options._fields_[1:] if field[0] != "spec_count"}
    for name, value in given.items():
        name = name.rstrip("_")  # as in except_, since `except` is a keyword
        if name not in types:
            near = difflib.get_close_matches(name, types, 1)
            raise TypeError(f"there is no option '{name}'; "
                            + (f"did you mean '{near[0]}'?" if near
                               else f"the options are {', '.join(types)}"))
        if value is None:
            continue
        if types[name] is c_void_p and not isinstance(value, ctypes.Structure):
            raise TypeError(f"the option '{name}' is not for this function")
        if types[name] is _TEXTS:
            options.specs = specs = texts(value)
            options.spec_count = len(specs)
            continue
        try:
            setattr(options, name, _convert(name, value, types[name]))
        except (TypeError, ValueError):
            raise TypeError(f"the option '{name}' cannot be {value!r}") from None
    return byref(options)
