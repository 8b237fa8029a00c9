"""railML 2: long tracks with switches along them, joined by connections."""
