"""Reading and writing labelled text."""
