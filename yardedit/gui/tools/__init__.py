"""One class a gesture. The canvas forwards its input to the active tool."""
