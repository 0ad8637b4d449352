"""What the file formats share: decoding files, and cutting them into rows and records."""
