"""numba's compiler, without the work that our kernels do not need. It builds on private names."""

import gc
from typing import Any

from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

#: These serve closures and expressions on whole arrays, which need memory.
_PASSES_THAT_ALLOCATE = ("inline_closure_likes", "nopython_rewrites")


class _OptimizedOnce(JITCodeLibrary):
    """numba optimizes each function, and then their module twice, to drop reference counting."""

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if function.name.startswith("_ZN7cpython"):  # it only unpacks Python's arguments
                function.attributes.add("noinline")
                function.attributes.add("optnone")
        super().add_ir_module(module)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        passes = self._codegen._module_pass_manager()
        if isinstance(passes, tuple):  # with their builder, from numba 0.62 on
            passes[0].run(self._final_module, passes[1])
        else:
            passes.run(self._final_module)


class _LinkedOnly(_OptimizedOnce):
    """It is optimized, and made into machine code, only as a part of its callers."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        """numba stores a pointer in each function's environment variable, so that must exist."""
        self._finalize_dynamic_globals()
        variables = [str(v) for v in self._final_module.global_variables if "NumbaEnv" in v.name]
        self._codegen._add_module(binding.parse_assembly("\n".join(variables)))
        self._finalized = True


class KernelCompiler(Compiler):
    def define_pipelines(self) -> list[Any]:
        [pipeline] = super().define_pipelines()
        if not self.state.flags.nrt:
            pipeline.passes = [
                p for p in pipeline.passes if p[0].name() not in _PASSES_THAT_ALLOCATE
            ]
            pipeline.finalize()
        return [pipeline]

    def compile_extra(self, function: Any) -> Any:
        """The garbage collector waits, or it would walk all of spaCy's objects many times over."""
        state, was_collecting = self.state, gc.isenabled()
        if not state.flags.nrt:
            library = _LinkedOnly if state.flags.no_cpython_wrapper else _OptimizedOnce
            state.library = library(state.targetctx.codegen(), function.__qualname__)
            state.library.enable_object_caching()
        gc.disable()
        try:
            compiled = super().compile_extra(function)
            return compiled._replace(type_annotation=None, metadata=None)  # large, and never read
        finally:
            if was_collecting:
                gc.enable()
