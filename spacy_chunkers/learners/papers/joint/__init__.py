"""Joint tagging and chunking: Shimizu & Haas (2006)."""
