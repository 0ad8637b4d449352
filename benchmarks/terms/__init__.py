"""Terms and tables: their accuracy, speed and memory."""
