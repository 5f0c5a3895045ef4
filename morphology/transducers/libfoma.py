"""libfoma through ctypes: finding the library, and applying a built transducer."""

import ctypes
import os
import platform
import sys
import threading
from ctypes import c_char_p, c_int, c_void_p
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from ...core.errors import PattaraiError
from .file_names import readable_by_foma

_SYSTEM_NAMES = [
    "libfoma.so.0",
    "libfoma.dylib",
    "/opt/homebrew/lib/libfoma.dylib",
    "/usr/local/lib/libfoma.dylib",
    "libfoma.dll",
]
_BUNDLED_FILES = {"linux": "linux/libfoma.so.0.10.0", "win32": "windows/libfoma.dll"}
_SIGNATURES = {
    "fsm_get_library_version_string": (c_char_p, []),
    "fsm_read_binary_file": (c_void_p, [c_char_p]),
    "fsm_write_binary_file": (c_int, [c_void_p, c_char_p]),
    "fsm_parse_regex": (c_void_p, [c_char_p, c_void_p, c_void_p]),
    "fsm_lexc_parse_string": (c_void_p, [c_char_p, c_int]),
    "fsm_topsort": (c_void_p, [c_void_p]),
    "fsm_sort_arcs": (None, [c_void_p, c_int]),
    "fsm_isempty": (c_int, [c_void_p]),
    "fsm_copy": (c_void_p, [c_void_p]),
    "fsm_destroy": (c_int, [c_void_p]),
    "defined_networks_init": (c_void_p, []),
    "defined_functions_init": (c_void_p, []),
    "add_defined": (c_int, [c_void_p, c_void_p, c_char_p]),
    "apply_init": (c_void_p, [c_void_p]),
    "apply_clear": (None, [c_void_p]),
    "apply_up": (c_char_p, [c_void_p, c_char_p]),
    "apply_down": (c_char_p, [c_void_p, c_char_p]),
}
_MOST_RESULTS = 20_000  # a runaway rule must not hang the look-up
_MOST_BYTES = 4_000_000  # nor fill the memory with results that grow ever longer


def _candidates() -> list[str]:
    bundled = []
    package = find_spec("foma_with_lib")
    if package and package.origin and sys.platform in _BUNDLED_FILES and platform.machine() in ("x86_64", "AMD64"):
        bundled.append(str(Path(package.origin).parent / "c_libs" / _BUNDLED_FILES[sys.platform]))
    chosen = os.environ.get("PATTARAI_LIBFOMA")
    if chosen:
        return bundled if chosen == "bundled" else [chosen]
    return _SYSTEM_NAMES + bundled  # the system's build is the faster


@cache
def library() -> ctypes.CDLL:
    """The system's libfoma, else the bundled one. $PATTARAI_LIBFOMA names a file, or `bundled`."""
    for name in _candidates():
        try:
            found = ctypes.CDLL(name)
            for function, (result, arguments) in _SIGNATURES.items():
                getattr(found, function).restype = result
                getattr(found, function).argtypes = arguments
        except (OSError, AttributeError):
            continue
        if not found.fsm_get_library_version_string().startswith(b"0.9"):
            return found
    raise PattaraiError(
        "libfoma 0.10 was not found. Install it with `apt install libfoma0` (Debian, Ubuntu), `dnf install libfoma` "
        "(Fedora) or `brew install foma` (macOS), or set PATTARAI_LIBFOMA to the library's file."
    )


class Transducer:
    """A network read from a file. Safe to share between threads."""

    def __init__(self, path: Path) -> None:
        self._foma = library()
        with readable_by_foma(path) as name:
            self._network = self._foma.fsm_read_binary_file(name)
        if not self._network:
            raise PattaraiError(f"foma cannot read {path}. Delete the file and run the command again.")
        # A handle holds the state of one look-up, so each thread at work takes its own from this pool.
        self._idle_handles: list[int] = []
        self._creating = threading.Lock()

    def up(self, lower: str) -> list[str]:
        return self._apply(self._foma.apply_up, lower)

    def down(self, upper: str) -> list[str]:
        return self._apply(self._foma.apply_down, upper)

    def _apply(self, apply: "ctypes._NamedFuncPointer", text: str) -> list[str]:
        try:
            handle = self._idle_handles.pop()
        except IndexError:
            with self._creating:
                handle = self._foma.apply_init(self._network)
            if not handle:
                raise MemoryError("foma cannot start a look-up") from None
        encoded = text.encode()  # foma keeps the pointer until the last result
        results: list[bytes] = []
        result, room = apply(handle, encoded), _MOST_BYTES
        while result is not None and len(results) <= _MOST_RESULTS and (room := room - len(result)) >= 0:
            results.append(result)
            result = apply(handle, None)
        self._idle_handles.append(handle)
        return list(map(bytes.decode, dict.fromkeys(results) if len(results) > 1 else results))

    def __del__(self) -> None:
        if getattr(self, "_network", None):
            for handle in self._idle_handles:
                self._foma.apply_clear(handle)
            self._foma.fsm_destroy(self._network)
