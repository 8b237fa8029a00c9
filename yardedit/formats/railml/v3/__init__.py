"""railML 3: net elements joined by relations. Version 3.1 is our own file format."""
