"""Pieces that several pages use: the browser components, progress, and text that stays text."""
