"""Shared by the formats: the fields and the markup that they write."""
