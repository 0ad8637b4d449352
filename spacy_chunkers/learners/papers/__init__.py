"""The learners of the five papers. Each folder is named after its factory."""
