"""Rules that find the heads of chunks and split noun phrase lists. They work on arrays."""
