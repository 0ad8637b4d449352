"""Shared by the formats: opening files, and reading their lines, JSON values and table rows."""
