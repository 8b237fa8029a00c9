"""The one drawing code, for the screen, files and the printer alike."""
