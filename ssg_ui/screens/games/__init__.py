"""The Games page: the gallery, the generators, and opening a file."""
