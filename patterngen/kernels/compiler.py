"""All that touches Numba, which is imported only when a kernel is first called.

Left to itself, Numba gives each callee machine code and two wrappers of its own, optimises it again
in every caller, and does all that once more for each literal that it is passed. Here a callee is
only translated, and optimised as part of the kernels that Python calls.
"""

import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from types import FunctionType
from typing import Any

import llvmlite  # type: ignore[import-untyped]
import numba
import numpy as np
from numba.core import codegen, compiler, serialize
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher, cpu_target

from patterngen.kernels import cache as files

types: Any = numba.types  # its stubs are incomplete

Signature = tuple[Any, ...]
"""Numba's types of a call's arguments."""


class Entry(CPUDispatcher):  # type: ignore[misc]
    """A kernel as Python calls it. `on_miss` is called where there is no machine code."""

    def __init__(
        self, function: FunctionType, allocates: bool, on_miss: Callable[..., Any]
    ) -> None:
        super().__init__(function, targetoptions=_options(allocates) | {"nogil": True})
        self._on_miss = on_miss

    def _compile_for_args(self, *arguments: Any) -> Any:
        return self._on_miss

    def signature_of(self, arguments: tuple[Any, ...]) -> Signature:
        return tuple(map(self.typeof_pyval, arguments))

    def file_name(self, signature: Signature) -> str:
        shapes = [_shape(argument) for argument in signature]
        return files.name_of(self.py_func, self.targetoptions, shapes, _toolchain())

    def load(self, signature: Signature, name: str) -> bool:
        """Whether the machine code is there, or could be taken from the cache."""
        if signature in self.overloads or not (path := files.find(name)):
            return signature in self.overloads
        with global_compiler_lock:
            if signature not in self.overloads:
                self.targetctx.refresh()
                try:
                    parts = pickle.loads(path.read_bytes())
                except (OSError, EOFError, pickle.UnpicklingError):
                    with suppress(OSError):
                        path.unlink()
                    return False
                self.add_overload(compiler.CompileResult._rebuild(self.targetctx, *parts))
        return True

    def build(self, signature: Signature) -> None:
        """Compile here and now, and store the result."""
        with global_compiler_lock:
            if signature not in self.overloads:
                self.compile(signature)
                result = self.overloads[signature]
                if not result.library.has_dynamic_globals:
                    files.store(self.file_name(signature), serialize.dumps(result._reduce()))


class Callee(CPUDispatcher):  # type: ignore[misc]
    """A kernel as other kernels call it."""

    def __init__(self, function: FunctionType, allocates: bool) -> None:
        options = _options(allocates) | {"no_cpython_wrapper": True}
        super().__init__(function, targetoptions=options, pipeline_class=_Translator)

    def get_call_template(self, arguments: Signature, named: dict[str, Any]) -> Any:
        return super().get_call_template(tuple(map(_widened, arguments)), named)

    def add_overload(self, result: Any) -> None:
        key = object()  # in place of the machine code's address
        self.targetctx.insert_user_function(key, result.fndesc, [result.library])
        self.overloads[tuple(result.signature.args)] = result._replace(entry_point=key)


class _Translator(compiler.Compiler):  # type: ignore[misc]
    def compile_extra(self, function: FunctionType) -> Any:
        self.state.flags.no_compile = True
        self.state.library = _Translation(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _Translation(codegen.JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        """Left to the caller."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


def start_without_blas() -> None:
    """Spare a process of our own Numba's look for BLAS; no kernel does linear algebra."""
    blas = "scipy.linalg.cython_blas"
    if blas not in sys.modules:
        sys.modules[blas] = None  # type: ignore[assignment]
        try:
            cpu_target.target_context.refresh()
        finally:
            del sys.modules[blas]


def _options(allocates: bool) -> dict[str, bool]:
    return {"nopython": True, "no_cfunc_wrapper": True, "_nrt": allocates}


def _widened(kind: Any) -> Any:
    """Numba calculates with 64 bits anyway, so one version serves all signed integers."""
    return types.int64 if isinstance(kind, types.Integer) and kind.signed else kind


def _shape(kind: Any) -> object:
    """A type's name leaves out a named tuple's fields, yet machine code goes by their order."""
    if isinstance(kind, types.BaseNamedTuple):
        return repr(kind.instance_class), kind.fields, [_shape(field) for field in kind]
    return [_shape(item) for item in kind] if isinstance(kind, types.BaseTuple) else str(kind)


@cache
def _toolchain() -> object:
    versions = sys.version, numba.__version__, llvmlite.__version__, np.__version__
    processor = cpu_target.target_context.codegen().magic_tuple()
    switches = {name: value for name, value in os.environ.items() if name.startswith("NUMBA_")}
    for harmless in ("NUMBA_CACHE_DIR", "NUMBA_NUM_THREADS"):
        switches.pop(harmless, None)
    methods = Callee.get_call_template, _Translation._optimize_final_module, _widened, _options
    return versions, processor, sorted(switches.items()), [m.__code__.co_code for m in methods]
