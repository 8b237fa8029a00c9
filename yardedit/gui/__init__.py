"""The window, and the pictures that it shares with the command line. The only package that imports Qt."""
