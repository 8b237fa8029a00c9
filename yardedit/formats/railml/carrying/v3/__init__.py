"""The edits of a yard, made in the railML 3 file that it came from."""
