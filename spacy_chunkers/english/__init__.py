"""The bundled English model, and how it is built."""
