"""From facts to binary relations, whose ends join into a graph."""
