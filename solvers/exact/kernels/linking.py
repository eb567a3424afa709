"""Each kernel is optimised once, as a whole, which halves the compiling.

numba would optimise every function and make machine code for it, then do so again inside every
caller, and repeat it all for each width of integer. Should a later numba not call these overrides,
it only goes back to doing that.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from numba.core import codegen, compiler, registry, targetconfig, types
from numba.core.typing import templates

# More takes longer, and makes the kernels no faster.
_EFFORT = {"opt": 2, "loop_vectorize": False}
# The kernels have no closures, `with` blocks, raises or literal tuples for these to look for.
_IDLE_PASSES = {
    *("WithLifting", "InlineClosureLikes", "MakeFunctionToJitFunction", "InlineInlinables"),
    *("RewriteDynamicRaises", "FindLiterallyCalls", "LiteralUnroll"),
    "LiteralPropagationSubPipelinePass",
}
_UNWRAPPED = {"nopython": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def linked_into_callers(function: Callable[..., Any], **options: Any) -> Any:
    return _Widening(function, targetoptions=options | _UNWRAPPED, pipeline_class=_PartCompiler)


def link_numbas_own_helpers() -> None:
    """Treat `np.empty`, `min` and the like in the same way. This changes numba for the process."""

    def jit(**options: Any) -> Any:
        options |= _UNWRAPPED
        return partial(registry.CPUDispatcher, targetoptions=options, pipeline_class=_PartCompiler)

    templates._OverloadFunctionTemplate._get_jit_decorator = lambda template: jit
    # Helpers are looked up by their flags, and numba's comparison reads every default again.
    targetconfig.TargetConfig.__hash__ = lambda flags: 0
    targetconfig.TargetConfig.__eq__ = lambda a, b: a._values == getattr(b, "_values", None)


class _Compiler(compiler.Compiler):
    def define_pipelines(self) -> Any:
        pipelines = super().define_pipelines()
        for each in pipelines if self.state.func_id.modname.startswith("solvers.") else ():
            each.passes = [step for step in each.passes if step[0].__name__ not in _IDLE_PASSES]
        return pipelines


class WholeCompiler(_Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        library = _Whole(target.codegen(), "kernel")
        library.enable_object_caching()
        super().__init__(typing, target, library, *rest)


class _PartCompiler(_Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        super().__init__(typing, target, _Part(target.codegen(), "inner"), *rest)


class _Widening(registry.CPUDispatcher):
    def get_call_template(self, args: Any, kws: Any) -> Any:
        plain = (types.unliteral(each) for each in args)
        widened = tuple(types.int64 if isinstance(each, types.Integer) else each for each in plain)
        return super().get_call_template(widened, kws)


class _Whole(codegen.JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        # Once the parts are private, LLVM drops the many arrays of a tuple that one does not read.
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr":
                function.linkage = "internal"
        # An older numba has only the manager, and keeps its own way of running it.
        if isinstance(passes := self._codegen._module_pass_manager(**_EFFORT), tuple):
            passes[0].run(self._final_module, passes[1])
        else:
            super()._optimize_final_module()


class _Part(_Whole):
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
