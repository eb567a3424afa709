"""Each kernel is optimised once, as a whole.

numba would optimise every function and make machine code for it, then do so again inside every
caller. Should a later numba not call these overrides, it only goes back to doing that.
"""

from typing import Any

from numba.core import codegen

# More takes longer, and makes the kernels no faster.
_EFFORT = {"opt": 2, "loop_vectorize": False}


class _Library(codegen.JITCodeLibrary):
    def __init__(self, generator: Any, name: str) -> None:
        super().__init__(generator, name)
        self.callees: list[Any] = []
        """At any depth, and as often as they are met."""

    def add_linking_library(self, library: Any) -> None:
        library._ensure_finalized()
        self.callees += [library, *getattr(library, "callees", ())]

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout


class Whole(_Library):
    def finalize(self) -> None:
        # The linker drops a function that nothing calls yet, so each comes after all its callers.
        self._linking_libraries += reversed(dict.fromkeys(reversed(self.callees)))
        super().finalize()

    def _optimize_final_module(self) -> None:
        # Once the parts are private, LLVM keeps no copy of one that it has inlined.
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr":
                function.linkage = "internal"
        # An older numba has only the manager, and keeps its own way of running it.
        if isinstance(passes := self._codegen._module_pass_manager(**_EFFORT), tuple):
            passes[0].run(self._final_module, passes[1])
        else:
            super()._optimize_final_module()


class Part(_Library):
    @property
    def codegen(self) -> Any:
        return _WithoutEnvironment(self._codegen)

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _WithoutEnvironment:
    """A code generator for a function that has no machine code to store its environment in."""

    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def __getattr__(self, name: str) -> Any:
        return getattr(self._generator, name)

    def set_env(self, name: str, environment: object) -> None:
        pass
