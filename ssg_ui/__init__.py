"""What people see: the command line, the pictures, the player and the parts of the app."""
