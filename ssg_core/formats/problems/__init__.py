"""Chains, decision processes and games on graphs, in the shapes in which people hold them.

Each reader fills a `ModelDraft`, and `asking` puts the user's question to it, which gives the game.
"""
