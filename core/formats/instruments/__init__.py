"""What total stations and digital levels write. Each reader only fills a field book."""
