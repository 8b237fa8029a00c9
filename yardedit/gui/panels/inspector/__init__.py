"""The inspector, and its form for each kind of thing."""
