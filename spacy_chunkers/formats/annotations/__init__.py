"""Shared by the formats: turning offsets and tag columns into gold Docs."""
