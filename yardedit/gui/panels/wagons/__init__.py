"""The table of all locomotives and wagons."""
