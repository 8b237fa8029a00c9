"""The compiled network, the bounds, room for reversals, and the searches. All of it speaks in port numbers."""
