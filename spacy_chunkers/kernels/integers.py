"""Matrix products and activations for a network on 16-bit integers.

All is plain LLVM IR. On x86, LLVM turns the product into `vpdpwssd` or `vpmaddwd`, and
elsewhere into what the processor has. Integer sums are exact, so a row's result does not
depend on the rows that it is computed with.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .simd import (
    FLOAT_VECTOR,
    LANES,
    ROUNDER,
    floats,
    fused,
    larger,
    pointer_into,
    shuffled,
    smaller,
)

#: A tile of a product has this many rows and columns.
TILE_ROWS, TILE_COLUMNS = 4, 64
#: Activations are stored in steps of 1 / ONE.
ONE = 256
#: With these limits and a depth of at most MAX_DEPTH, no sum overflows 32 bits.
MAX_ACTIVATION, MAX_WEIGHT, MAX_DEPTH = 8191, 2047, 128

_SHORT, _INT = ir.IntType(16), ir.IntType(32)
_INT_VECTOR = ir.VectorType(_INT, LANES)
#: A fit to tanh(x) / x up to the limit: two polynomials in x², highest power first.
_TANH_NUMERATOR, _TANH_DENOMINATOR = (0.07928744, 0.99827403), (0.00600058, 0.408389, 1)
_TANH_LIMIT = 4.036


def _constant(value: float) -> Any:
    return FLOAT_VECTOR([float(np.float32(value))] * LANES)


def _clamped(builder: Any, vector: Any, limit: float) -> Any:
    return smaller(builder, larger(builder, vector, _constant(-limit)), _constant(limit))


def _tanh(builder: Any, vector: Any) -> Any:
    vector = _clamped(builder, vector, _TANH_LIMIT)
    square, values = builder.fmul(vector, vector), []
    for first, *others in (_TANH_NUMERATOR, _TANH_DENOMINATOR):
        value = _constant(first)
        for coefficient in others:
            value = fused(builder, value, square, _constant(coefficient))
        values.append(value)
    return builder.fdiv(builder.fmul(vector, values[0]), values[1])


@intrinsic
def tanh(typing: Any, vector: Any) -> Any:
    """Within 0.0005 of the true value, which is an eighth of an activation's step."""
    return floats(floats), lambda _, builder, __, args: _tanh(builder, args[0])


@intrinsic
def sigmoid(typing: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        half = _constant(0.5)
        return fused(builder, _tanh(builder, builder.fmul(args[0], half)), half, half)

    return floats(floats), generate


@intrinsic
def store_activations(typing: Any, array: Any, index: Any, vector: Any) -> Any:
    """Store 16 floats in an int16 array, as the nearest steps that are within the limit."""
    if array.dtype != types.int16:
        return None

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        steps = _clamped(builder, builder.fmul(args[2], _constant(ONE)), MAX_ACTIVATION)
        bits = builder.bitcast(builder.fadd(steps, _constant(ROUNDER)), _INT_VECTOR)
        shorts = ir.VectorType(_SHORT, LANES)
        target = pointer_into(context, builder, signature, args, shorts)
        builder.store(builder.trunc(bits, shorts), target, align=2)

    return types.void(array, types.intp, floats), generate


def _pair_products(builder: Any, left: Any, right: Any) -> Any:
    """Multiply two vectors of 16-bit integers, and add each pair of neighbours, in 32 bits."""
    count = left.type.count
    wide = ir.VectorType(_INT, count)
    products = builder.mul(builder.sext(left, wide), builder.sext(right, wide))
    even, odd = (shuffled(builder, products, list(range(first, count, 2))) for first in (0, 1))
    return builder.add(even, odd)


def _register_shape(context: Any) -> tuple[int, int]:
    """The lanes of a vector of sums, and how many per row fit in the processor's registers."""
    features = context.codegen().magic_tuple()[2].split(",")
    if "+avx512bw" in features:
        return 16, 4
    return (8, 2) if "+avx2" in features else (4, 2)


@intrinsic
def multiply_tile(typing: Any, inputs: Any, matrix: Any, out: Any, row: Any, block: Any) -> Any:
    """Set one tile of `out` to `(inputs @ weights) * scales + biases`.

    The tile has the rows from `row` on, and the columns of a `block`. `matrix` is a tuple of
    weights, places, scales and biases. A block reads only some pairs of inputs:
    `weights[block, pair, 2 * column + k]` is a column's weight for input `places[block, pair] + k`.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        values = (args[0], *cgutils.unpack_tuple(builder, args[1]), args[2])
        made = [
            context.make_array(kind)(context, builder, value)
            for kind, value in zip(arrays, values, strict=True)
        ]
        tile = _Tile(context, builder, made)
        lanes, n_vectors = _register_shape(context)
        step = lanes * n_vectors
        with cgutils.for_range(builder, tile.index(TILE_COLUMNS // step)) as strip:
            first = builder.mul(strip.index, tile.index(step))
            columns = [builder.add(first, tile.index(lanes * v)) for v in range(n_vectors)]
            tile.multiply(row=args[3], block=args[4], columns=columns, lanes=lanes)

    arrays = (inputs, *matrix, out)
    wanted = (types.int16, types.int16, types.intp, types.float32, types.float32, types.float32)
    if tuple(array.dtype for array in arrays) != wanted or any(a.layout != "C" for a in arrays):
        return None
    return types.void(inputs, matrix, out, types.intp, types.intp), generate


class _Tile:
    """Writes the IR for some columns of a tile, whose sums stay in registers."""

    def __init__(self, context: Any, builder: Any, arrays: list[Any]) -> None:
        self.builder, self.index = builder, context.get_value_type(types.intp)
        self.inputs, self.weights, self.places, self.scales, self.biases, self.out = arrays

    def _at(self, array: Any, kind: Any, *indices: Any) -> Any:
        builder, flat = self.builder, self.index(0)
        for size, index in zip(cgutils.unpack_tuple(builder, array.shape), indices, strict=True):
            flat = builder.add(builder.mul(flat, size), index)
        return builder.bitcast(builder.gep(array.data, [flat]), kind.as_pointer())

    def multiply(self, *, row: Any, block: Any, columns: list[Any], lanes: int) -> None:
        builder, two = self.builder, self.index(2)
        sums, shorts = ir.VectorType(_INT, lanes), ir.VectorType(_SHORT, 2 * lanes)
        rows = [builder.add(row, self.index(offset)) for offset in range(TILE_ROWS)]
        totals = [[cgutils.alloca_once_value(builder, sums(None)) for _ in columns] for _ in rows]
        with cgutils.for_range(builder, builder.extract_value(self.weights.shape, 1)) as loop:
            place = builder.load(self._at(self.places, self.index, block, loop.index))
            indices = [(block, loop.index, builder.mul(column, two)) for column in columns]
            weights = [builder.load(self._at(self.weights, shorts, *at), align=2) for at in indices]
            for at, row_totals in zip(rows, totals, strict=True):
                pair = self._at(self.inputs, _INT, at, place)
                first = builder.insert_element(sums(None), builder.load(pair, align=2), _INT(0))
                repeated = builder.bitcast(shuffled(builder, first, [0] * lanes), shorts)
                for weight, total in zip(weights, row_totals, strict=True):
                    products = _pair_products(builder, repeated, weight)
                    builder.store(builder.add(builder.load(total), products), total)
        results = ir.VectorType(ir.FloatType(), lanes)
        for vector, column in enumerate(columns):
            column = builder.add(builder.mul(block, self.index(TILE_COLUMNS)), column)
            scale = builder.load(self._at(self.scales, results, column), align=4)
            bias = builder.load(self._at(self.biases, results, column), align=4)
            for at, row_totals in zip(rows, totals, strict=True):
                total = builder.sitofp(builder.load(row_totals[vector]), results)
                result = builder.fadd(builder.fmul(total, scale), bias)
                builder.store(result, self._at(self.out, results, at, column), align=4)
