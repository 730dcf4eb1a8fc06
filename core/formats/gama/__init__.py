"""GNU Gama's XML, in and out."""
