"""Science, readers, writers and the case document. No Qt."""
