"""Dialogs, forms and the look of the widgets. They know nothing of yards."""
