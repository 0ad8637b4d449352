"""Code that exists only to open what earlier releases saved."""
