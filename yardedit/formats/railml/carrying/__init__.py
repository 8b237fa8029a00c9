"""Giving an imported railML file back: it is read again, and only what the user has changed since is changed in it."""
