"""The window. Here are only its start-up and the assembly of its parts, which are in the folders."""
