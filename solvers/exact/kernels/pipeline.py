"""numba's compiler, less the work that the kernels do not need."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

from numba.core import compiler, ir, lowering, registry, targetconfig, typed_passes, types
from numba.core.compiler_machinery import register_pass
from numba.core.datamodel import models
from numba.core.typing import templates

from solvers.exact.kernels.linking import Part, Whole

# The kernels have no closures, `with` blocks, raises or literal tuples for these to look for.
_IDLE_PASSES = {
    "FindLiterallyCalls",
    "InlineClosureLikes",
    "InlineInlinables",
    "LiteralPropagationSubPipelinePass",
    "LiteralUnroll",
    "MakeFunctionToJitFunction",
    "RewriteDynamicRaises",
    "WithLifting",
}
_UNWRAPPED = {"nopython": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def linked_into_callers(function: Callable[..., Any], **options: Any) -> Any:
    return _Widening(function, targetoptions=options | _UNWRAPPED, pipeline_class=_PartCompiler)


def take_over_numba() -> None:
    """Savings that change numba for everyone, and so are only for a process of our own."""

    def jit(**options: Any) -> Any:
        options |= _UNWRAPPED
        return partial(registry.CPUDispatcher, targetoptions=options, pipeline_class=_PartCompiler)

    # Its own `np.empty`, `min` and the like become parts too.
    templates._OverloadFunctionTemplate._get_jit_decorator = lambda template: jit
    # They are looked up by their flags, and numba's comparison reads every default again.
    targetconfig.TargetConfig.__hash__ = lambda flags: 0
    targetconfig.TargetConfig.__eq__ = lambda a, b: a._values == getattr(b, "_values", None)
    # A tuple is passed as one value, not as hundreds. So a stored kernel must call no other.
    models.TupleModel.get_argument_type = models.TupleModel.get_value_type
    models.TupleModel.as_argument = models.TupleModel.from_argument = lambda _, __, value: value


class _Compiler(compiler.Compiler):
    def define_pipelines(self) -> Any:
        pipelines = super().define_pipelines()
        for each in pipelines if self.state.func_id.modname.startswith("solvers.") else ():
            each.passes = [
                (_LoweringPass if step is typed_passes.NativeLowering else step, about)
                for step, about in each.passes
                if step.__name__ not in _IDLE_PASSES
            ]
        return pipelines


class KernelCompiler(_Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        library = Whole(target.codegen(), "kernel")
        library.enable_object_caching()
        super().__init__(typing, target, library, *rest)


class _PartCompiler(_Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        super().__init__(typing, target, Part(target.codegen(), "inner"), *rest)


class _Widening(registry.CPUDispatcher):
    """Compiles a function once for all widths of integer."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        plain = (types.unliteral(each) for each in args)
        widened = tuple(types.int64 if isinstance(each, types.Integer) else each for each in plain)
        return super().get_call_template(widened, kws)


class _Lowering(lowering.Lower):
    def _find_singly_assigned_variable(self) -> None:
        """With no references to count, an array that is only set on entry needs no stack slot."""
        super()._find_singly_assigned_variable()
        if not self.context.enable_nrt:
            assigned = {
                label: [each.target.name for each in block.find_insts(ir.Assign)]
                for label, block in self.blocks.items()
            }
            times = Counter(name for names in assigned.values() for name in names)
            self._singly_assigned_vars |= {
                name
                for name in assigned[min(assigned)]
                if times[name] == 1 and isinstance(self.typeof(name), types.BaseTuple | types.Array)
            }


@register_pass(mutates_CFG=True, analysis_only=False)
class _LoweringPass(typed_passes.NativeLowering):
    _name = "kernel_lowering"
    lowering_class = _Lowering
