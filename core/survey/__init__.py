"""A network as given: its points, observations, roles and weights, and the faults that show before computing."""
