"""railML. What both generations share is here: ids, our extension, and the way from loose findings to a yard."""
