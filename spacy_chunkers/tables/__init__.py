"""Results as rows with named columns."""
