"""Our best recipe: an inner tagger, several chains folded into one, and calibration."""
