"""Pictures laid out for paper or a file: figures, folded strips and the shunting sheet."""
