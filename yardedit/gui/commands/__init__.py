"""One module a menu, each declaring its own actions and keys, and the work that those share."""
