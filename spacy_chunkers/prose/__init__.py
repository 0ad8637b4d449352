"""From a document to its prose, and from the prose back to places in the document."""
