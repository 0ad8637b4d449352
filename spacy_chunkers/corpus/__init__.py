"""What the file formats share: decoding, records, tags and offsets, and reading gold."""
