"""From arrays to Docs."""
