"""Pictures as plain data. Python decides every coordinate, and the player, SVG and TikZ only draw."""
