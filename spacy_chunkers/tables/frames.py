"""A column of texts from any library, and tables that go back to the same library."""

from collections.abc import Iterable, Iterator, Mapping, Sized
from itertools import chain, count, zip_longest
from typing import Any

import narwhals as nw

from ..errors import ChunkerError
from ..formats.outputs.column_types import schema_of
from ..formats.outputs.rows import Columns, Fields

#: A library's column is turned into Python objects this many values at a time.
_SLICE = 10_000
_NO_VALUE = object()


def is_missing(value: Any) -> bool:
    """None, NaN, or one of pandas' own marks."""
    if value is None or isinstance(value, float):
        return value is None or value != value
    pandas = nw.dependencies.get_pandas()
    return pandas is not None and (value is pandas.NA or value is pandas.NaT)


class Column:
    """A column of pandas, polars or Arrow, or any other iterable. `name` is for errors."""

    def __init__(self, values: Any, name: str) -> None:
        is_table = nw.dependencies.is_into_dataframe(values) or isinstance(values, Mapping)
        if is_table or isinstance(values, str | bytes) or not _is_iterable(values):
            example = 'one of its columns, such as table["text"]' if is_table else "a list"
            raise ChunkerError(
                f"`{name}` is a {type(values).__name__}, but must have one value per record. "
                f"Pass {example}."
            )
        pyarrow = nw.dependencies.get_pyarrow()
        if pyarrow is not None and isinstance(values, pyarrow.Array):
            values = pyarrow.chunked_array([values])
        self._values = values
        self._series: Any = None
        if nw.dependencies.is_into_series(values):
            self._series = nw.from_native(values, series_only=True)
        #: Its pandas index, if it has one.
        self.index: Any = None if self._series is None else nw.maybe_get_index(self._series)
        self.length = len(values) if isinstance(values, Sized) else None

    def __iter__(self) -> Iterator[Any]:
        series = self._series
        if series is None:
            return iter(self._values)
        starts = range(0, len(series), _SLICE)
        return chain.from_iterable(series[start : start + _SLICE].to_list() for start in starts)

    def labels(self) -> Iterable[Any]:
        """What the user calls each record."""
        return count() if self.index is None else self.index

    def aligned_with(self, other: "Column", name: str) -> "Column":
        """Two pandas columns are matched by their index, as pandas matches them."""
        if self.index is None or other.index is None or self.index.equals(other.index):
            return self
        if not self.index.is_unique or not other.index.isin(self.index).all():
            raise ChunkerError(
                f"`{name}` has another index than the texts. Pass columns of the same table, or "
                f"pass {name}.tolist() to match them by position."
            )
        return Column(self._values.reindex(other.index), name)

    def beside(self, records: Iterable[Any], values: Any, name: str) -> Iterator[tuple[Any, Any]]:
        """Each of this column's `records` with its value in another column, or None if missing."""
        other = Column(values, name).aligned_with(self, name)
        error = ChunkerError(
            f"`{name}` and `texts` differ in length. Pass one value for each text."
        )
        if None not in (other.length, self.length) and other.length != self.length:
            raise error
        for record, value in zip_longest(records, other, fillvalue=_NO_VALUE):
            if record is _NO_VALUE or value is _NO_VALUE:
                raise error
            yield record, None if is_missing(value) else value

    def table(self, columns: Columns, fields: Fields) -> Any:
        """In this column's library, or else as it is. A column without a field keeps its values."""
        if self._series is None:
            return columns
        library, schema = nw.get_native_namespace(self._series), schema_of(fields)
        if self.index is not None:
            typed = {name: _for_pandas(library, columns[name], fields[name]) for name in fields}
            return library.DataFrame(columns | typed)
        series = {
            name: nw.new_series(name, values, schema.get(name), backend=library)
            for name, values in columns.items()
        }
        return nw.from_dict(series).to_native()


def _is_iterable(values: Any) -> bool:
    return isinstance(values, Iterable) or hasattr(values, "__getitem__")


def _for_pandas(pandas: Any, values: list[Any], kind: Any) -> Any:
    """Left to itself, pandas would turn whole numbers into floats where one is missing."""
    if kind is int and None in values:
        return pandas.array(values, "Int64")
    if kind in (int, float, bool):
        return pandas.Series(values, dtype=kind)
    return pandas.Series(values, dtype=object if kind is not str or not values else None)
