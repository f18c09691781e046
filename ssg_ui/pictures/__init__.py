"""Pictures as plain data. Python decides every coordinate, and the player, SVG and TikZ only draw them.

`scene` and `styles` are the vocabulary, and `names` and `words` spell nodes and numbers. Each other module lays
out or draws one picture, and knows nothing of steps or of who asks for it.
"""
