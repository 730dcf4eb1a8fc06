"""Files of GNSS vectors and solutions."""
