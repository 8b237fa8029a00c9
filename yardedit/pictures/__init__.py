"""Paints a yard, a route or a sheet with any QPainter: the screen's, a file's or the printer's. It has no widgets."""
