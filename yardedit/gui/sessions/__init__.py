"""What is worked out from the document and follows its edits: the route, the plan, the playback."""
