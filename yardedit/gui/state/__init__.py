"""What the window knows: the document, the route, the plan, the playback, and work in the background. No widgets."""
