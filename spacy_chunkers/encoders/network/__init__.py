"""A small recurrent network on 16-bit integers."""
