"""The surfaces that a network lies on, and the CRS that ties them to the map."""
