"""The bundled model: accuracy by genre, what other programs read from it, and speed."""
