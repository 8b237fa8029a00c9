"""The edits of a yard, made in the railML 2 file that it came from."""
