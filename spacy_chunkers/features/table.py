"""The feature table, which gives each 48-bit key a row number."""

import numpy as np

from ..arrays import FIRST_FACTOR, FIRST_SHIFT, SECOND_FACTOR, SECOND_SHIFT
from ..errors import ChunkerError
from ..kernels.jit import inner_kernel, kernel
from ..kernels.simd import prefetch
from ..storage import State, load_array, require

KEY_BITS = 48
# A slot is one word: the low 36 bits of the key, then the row. The key's high bits choose
# the slot, so sorted keys fill the table front to back.
_ROW_BITS = np.uint64(28)
_ROW_MASK = np.uint64(2**28 - 1)
_HOME_BITS = 30
_AHEAD = 16
_FEW = 32


def first_of_each(keys: np.ndarray) -> np.ndarray:
    """Where each distinct key first occurs."""
    if len(keys) <= _FEW and len(set(keys.tolist())) == len(keys):  # np.unique is slow to start
        return np.arange(len(keys))
    return np.unique(keys, return_index=True)[1]


def as_keys(hashes: np.ndarray) -> np.ndarray:
    """Cut 64-bit hashes down to keys."""
    return hashes >> np.uint64(64 - KEY_BITS)


@inner_kernel
def scrambled(value: np.uint64) -> np.uint64:
    """`scramble`, for one value."""
    value = (value + np.uint64(1)) * FIRST_FACTOR
    value = (value ^ (value >> FIRST_SHIFT)) * SECOND_FACTOR
    return value ^ (value >> SECOND_SHIFT)


@kernel
def _scramble_keys(values: np.ndarray, keys: np.ndarray) -> None:
    for i in range(len(values)):
        keys[i] = scrambled(values[i]) >> np.uint64(64 - KEY_BITS)


def keys_of(values: np.ndarray) -> np.ndarray:
    """A key for each of some 64-bit values."""
    keys = np.empty(len(values), np.uint64)
    _scramble_keys(np.ascontiguousarray(values, np.uint64), keys)
    return keys


@inner_kernel
def home_slot(slots: np.ndarray, key: np.uint64) -> np.int64:
    """Where the search for a key starts."""
    high_bits = key >> np.uint64(KEY_BITS - _HOME_BITS)
    scaled = (high_bits * np.uint64(len(slots))) >> np.uint64(_HOME_BITS)
    return np.int64(scaled) & (len(slots) - 1)


@inner_kernel
def find_slot(slots: np.ndarray, key: np.uint64) -> np.int64:
    """The slot that holds a key, or else the empty slot where it belongs."""
    at = home_slot(slots, key)
    check = key << _ROW_BITS
    while slots[at] != 0 and (slots[at] ^ check) > _ROW_MASK:
        at = (at + 1) & (len(slots) - 1)
    return at


@inner_kernel
def find_row(slots: np.ndarray, key: np.uint64) -> np.int64:
    """A key's row, or 0."""
    return np.int64(slots[find_slot(slots, key)] & _ROW_MASK)


@kernel
def find_rows(slots: np.ndarray, keys: np.ndarray, rows: np.ndarray) -> None:
    for i in range(min(_AHEAD, len(keys))):
        prefetch(slots, home_slot(slots, keys[i]))
    for i in range(len(keys)):
        if i + _AHEAD < len(keys):
            prefetch(slots, home_slot(slots, keys[i + _AHEAD]))
        rows[i] = find_row(slots, keys[i])


@kernel
def _add(
    slots: np.ndarray, stored: np.ndarray, size: int, keys: np.ndarray, rows: np.ndarray
) -> int:
    for i in range(len(keys)):
        if i + _AHEAD < len(keys):
            prefetch(slots, home_slot(slots, keys[i + _AHEAD]))
        at = find_slot(slots, keys[i])
        if slots[at] == 0 and keys[i] != 0:
            size += 1
            stored[size] = keys[i]
            slots[at] = keys[i] << _ROW_BITS | np.uint64(size)
        rows[i] = slots[at] & _ROW_MASK
    return size


class FeatureTable:
    """Keys get the rows 1, 2, 3... as they are added. Row 0 is key 0 and every unknown key."""

    _BLOCK = 1 << 18

    def __init__(self, keys: np.ndarray | None = None) -> None:
        self._size = 0
        self._keys = np.zeros(1, np.uint64)
        self.slots = np.zeros(2, np.uint64)
        if keys is not None:
            self._reserve(len(keys))
            self._insert(np.ascontiguousarray(keys, np.uint64), np.empty(len(keys), np.int32))

    def __len__(self) -> int:
        return self._size

    @property
    def keys(self) -> np.ndarray:
        """The key of each row, row 0 included."""
        return self._keys[: self._size + 1]

    def _insert(self, keys: np.ndarray, rows: np.ndarray) -> None:
        self._size = _add(self.slots, self._keys, self._size, keys, rows)

    def _reserve(self, extra: int) -> None:
        needed = self._size + extra
        if needed < len(self._keys):
            return
        if needed >= _ROW_MASK:
            raise ChunkerError(
                f"The model has more than {_ROW_MASK:,} features. Use fewer templates or less data."
            )
        known = self.keys[1:]
        self._keys = np.zeros(1 << needed.bit_length(), np.uint64)
        self.slots = np.zeros(2 * len(self._keys), np.uint64)
        self._size = 0
        self._insert(known, np.empty(len(known), np.int32))

    def add(self, keys: np.ndarray) -> np.ndarray:
        """The rows of the keys, with a new row for each new key."""
        flat = np.ascontiguousarray(keys, np.uint64).ravel()
        rows = np.empty(len(flat), np.int32)
        for start in range(0, len(flat), self._BLOCK):
            block = slice(start, start + self._BLOCK)
            self._reserve(len(flat[block]))
            self._insert(flat[block], rows[block])
        return rows.reshape(keys.shape)

    def find(self, keys: np.ndarray) -> np.ndarray:
        flat = np.ascontiguousarray(keys, np.uint64).ravel()
        rows = np.empty(len(flat), np.int32)
        find_rows(self.slots, flat, rows)
        return rows.reshape(keys.shape)


def load_table(state: State) -> FeatureTable:
    """The table whose `keys` were saved, checked to have a row for each of them."""
    keys = load_array(state, "keys", np.uint64, (None,))
    table = FeatureTable(keys[1:])
    require(len(table) + 1 == len(keys), "keys")
    return table
