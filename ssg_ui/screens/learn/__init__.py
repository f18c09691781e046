"""The Learn page: the course, and playing the current game."""
