"""Docs that version 0.1 pickled name this module, so it cannot move."""

from ..compat.pickled_docs import Chunked, NounChunks, find_root

__all__ = ["Chunked", "NounChunks", "find_root"]
