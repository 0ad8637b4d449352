"""Explicit vectors for kernels.

A row of label weights is too short for LLVM's loop vectorizer, which leaves most of it to
a scalar tail. These intrinsics work on 16 floats at once, and LLVM maps them to whatever
the processor has. An array argument is C-contiguous and takes a flat index.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

LANES = 16
#: In a padded row of scores, the score of the padding, and of a tag that is ruled out.
PADDING = -1e4
#: Adding this to a small float leaves its nearest integer in the low bits.
ROUNDER = 1.5 * 2**23
_INT, _BYTE = ir.IntType(32), ir.IntType(8)
FLOAT_VECTOR = ir.VectorType(ir.FloatType(), LANES)


def padded(size: int) -> int:
    """The next multiple of the vector width."""
    return -(-size // LANES) * LANES


def aligned_zeros(shape: tuple[int, ...], dtype: Any) -> np.ndarray:
    """Zeros that start on a cache line, so that a row touches as few lines as it can."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 64, np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + size].view(dtype).reshape(shape)


class _Floats(types.Type):
    def __init__(self) -> None:
        super().__init__(name="spacy_chunkers.floats")


@register_model(_Floats)
class _FloatsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Floats) -> None:
        super().__init__(manager, kind, FLOAT_VECTOR)


floats = _Floats()


def pointer_into(context: Any, builder: Any, signature: Any, args: Any, target: Any) -> Any:
    if signature.args[0].layout != "C":
        raise TypeError("Vector access needs a C-contiguous array.")
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.bitcast(builder.gep(data, [args[1]]), target.as_pointer())


def shuffled(builder: Any, vector: Any, lanes: list[int]) -> Any:
    mask = ir.Constant(ir.VectorType(_INT, len(lanes)), lanes)
    return builder.shuffle_vector(vector, vector, mask)


def fused(builder: Any, left: Any, right: Any, addend: Any) -> Any:
    kind = ir.FunctionType(FLOAT_VECTOR, [FLOAT_VECTOR] * 3)
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{LANES}f32")
    return builder.call(function, [left, right, addend])


def larger(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), left, right)


def smaller(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", left, right), left, right)


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """The 16 values from `index` on, as floats. The array holds float32, int16 or int8."""
    if array.dtype not in (types.float32, types.int16, types.int8):
        return None

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        stored = ir.VectorType(context.get_data_type(array.dtype), LANES)
        values = builder.load(pointer_into(context, builder, signature, args, stored), align=1)
        return values if array.dtype == types.float32 else builder.sitofp(values, FLOAT_VECTOR)

    return floats(array, types.intp), generate


@intrinsic
def load_every_fourth(typing: Any, array: Any, index: Any) -> Any:
    """Every fourth of the 64 floats from `index` on."""
    if array.dtype != types.float32:
        return None

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind = ir.VectorType(ir.FloatType(), 4 * LANES)
        values = builder.load(pointer_into(context, builder, signature, args, kind), align=4)
        return shuffled(builder, values, list(range(0, 4 * LANES, 4)))

    return floats(array, types.intp), generate


@intrinsic
def store(typing: Any, array: Any, index: Any, vector: Any) -> Any:
    if array.dtype != types.float32:
        return None

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(
            args[2], pointer_into(context, builder, signature, args, FLOAT_VECTOR), align=4
        )

    return types.void(array, types.intp, floats), generate


@intrinsic
def prefetch(typing: Any, array: Any, index: Any) -> Any:
    """Start fetching the cache line of `index`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = pointer_into(context, builder, signature, args, _BYTE)
        kind = ir.FunctionType(ir.VoidType(), [address.type, _INT, _INT, _INT])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, _INT(0), _INT(3), _INT(1)])

    return types.void(array, types.intp), generate


@intrinsic
def splat(typing: Any, value: Any) -> Any:
    """One value in every lane."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        first = builder.insert_element(FLOAT_VECTOR(ir.Undefined), args[0], _INT(0))
        return shuffled(builder, first, [0] * LANES)

    return floats(types.float32), generate


def _lanewise(operation: Callable[..., Any]) -> Any:
    def lanewise(typing: Any, left: Any, right: Any) -> Any:
        return floats(floats, floats), lambda _, builder, __, args: operation(builder, *args)

    return intrinsic(lanewise)


def _reduction(operation: Callable[..., Any]) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector = args[0]
        for half in (8, 4, 2, 1):
            low = shuffled(builder, vector, list(range(half)))
            vector = operation(builder, low, shuffled(builder, vector, list(range(half, 2 * half))))
        return builder.extract_element(vector, _INT(0))

    def reduction(typing: Any, vector: Any) -> Any:
        return types.float32(floats), generate

    return intrinsic(reduction)


add = _lanewise(ir.IRBuilder.fadd)
subtract = _lanewise(ir.IRBuilder.fsub)
multiply = _lanewise(ir.IRBuilder.fmul)
divide = _lanewise(ir.IRBuilder.fdiv)
maximum = _lanewise(larger)
minimum = _lanewise(smaller)
total = _reduction(ir.IRBuilder.fadd)
largest = _reduction(larger)


@intrinsic
def multiply_add(typing: Any, left: Any, right: Any, addend: Any) -> Any:
    """`left * right + addend`, in one instruction where the processor has one."""
    return floats(floats, floats, floats), lambda _, builder, __, args: fused(builder, *args)


@intrinsic
def store_bytes(typing: Any, array: Any, index: Any, vector: Any) -> Any:
    """Store 16 floats in an int8 array, as the nearest integers from -127 to 127."""
    if array.dtype != types.int8:
        return None

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        low, high, rounder = (FLOAT_VECTOR([value] * LANES) for value in (-127.0, 127.0, ROUNDER))
        rounded = builder.fadd(smaller(builder, larger(builder, args[2], low), high), rounder)
        kind = ir.VectorType(_BYTE, LANES)
        values = builder.trunc(builder.bitcast(rounded, ir.VectorType(_INT, LANES)), kind)
        builder.store(values, pointer_into(context, builder, signature, args, kind), align=1)

    return types.void(array, types.intp, floats), generate


@intrinsic
def exp(typing: Any, vector: Any) -> Any:
    """e to each lane, clamped to [-80, 80], as 2^k times a Taylor series of the rest."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def constant(value: float) -> Any:
            return FLOAT_VECTOR([float(np.float32(value))] * LANES)

        integers = ir.VectorType(_INT, LANES)
        power = smaller(builder, larger(builder, args[0], constant(-80)), constant(80))
        biased = builder.fadd(builder.fmul(power, constant(1 / np.log(2))), constant(127.5))
        exponent = builder.fptosi(biased, integers)
        whole = builder.fsub(builder.sitofp(exponent, FLOAT_VECTOR), constant(127))
        rest = builder.fsub(power, builder.fmul(whole, constant(np.log(2))))
        series = constant(1 / 720)
        for factorial in (120, 24, 6, 2, 1, 1):
            series = builder.fadd(builder.fmul(series, rest), constant(1 / factorial))
        scale = builder.bitcast(builder.shl(exponent, integers([23] * LANES)), FLOAT_VECTOR)
        return builder.fmul(series, scale)

    return floats(floats), generate


@intrinsic
def count_ones(typing: Any, word: Any) -> Any:
    """How many bits of a 64-bit word are set."""
    return types.int64(types.uint64), lambda _, builder, __, args: builder.ctpop(args[0])


@intrinsic
def best_of_64(typing: Any, array: Any, index: Any) -> Any:
    """Which of the 64 floats from `index` on is the largest: the first, if several are."""
    if array.dtype != types.float32:
        return None

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind = ir.VectorType(ir.FloatType(), 64)
        values = peak = builder.load(pointer_into(context, builder, signature, args, kind), align=4)
        for half in (32, 16, 8, 4, 2, 1):
            low = shuffled(builder, peak, list(range(half)))
            peak = larger(builder, low, shuffled(builder, peak, list(range(half, 2 * half))))
        is_best = builder.fcmp_unordered(">=", values, shuffled(builder, peak, [0] * 64))
        return builder.cttz(builder.bitcast(is_best, ir.IntType(64)), cgutils.false_bit)

    return types.int64(array, types.intp), generate
