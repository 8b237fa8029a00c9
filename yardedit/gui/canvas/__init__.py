"""The widget that shows the yard."""
