"""`transformer_chunker` beside `pretrained_chunker`. It needs the extra `transformers`."""
