"""The evidence of copying that the class report shows. None of it changes a score."""
