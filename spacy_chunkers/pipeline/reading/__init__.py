"""From Docs to arrays."""
