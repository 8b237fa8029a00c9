"""Which labels a view shows, and where each finds room."""
