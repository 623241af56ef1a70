"""Results put into words for learners. Nothing here changes a score."""
