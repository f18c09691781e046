"""The home page: the row above the player, and the dialogs that its menus open."""
