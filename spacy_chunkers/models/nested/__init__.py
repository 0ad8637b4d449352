"""The layers behind `english_phrases`, which read what the English network makes of a text."""
