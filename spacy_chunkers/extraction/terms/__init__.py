"""Terms: noun phrases without their opening words, with a key that groups their spellings."""
