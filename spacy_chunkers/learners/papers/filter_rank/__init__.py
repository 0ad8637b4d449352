"""Filtering and ranking phrases: Carreras & Màrquez (2003)."""
