"""What the two generations of railML share: ids, our extension, and the way from loose findings to a yard."""
