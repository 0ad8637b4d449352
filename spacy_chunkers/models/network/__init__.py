"""The small recurrent network behind `english_chunker`, on 16-bit integers."""
