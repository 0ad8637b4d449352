"""The types of our columns, for libraries of tables."""

from typing import Any

from .rows import Fields


def schema_of(fields: Fields) -> Any:
    """As narwhals states it. Only those who use such a library import narwhals."""
    import narwhals as nw

    simple = {int: nw.Int64, float: nw.Float64, bool: nw.Boolean, str: nw.String}
    return nw.Schema(
        {
            name: nw.List(nw.Struct(schema_of(kind[0])))
            if isinstance(kind, list)
            else simple[kind]()
            for name, kind in fields.items()
        }
    )
