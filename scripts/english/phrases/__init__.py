"""Building the layers of `english_phrases`, on top of the finished English network."""
