"""The Compare page: algorithms side by side, and experiments with their charts."""
