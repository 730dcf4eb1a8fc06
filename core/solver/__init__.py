"""Sparse normal equations: ordering, factorisation and selected inversion. Nothing here knows about surveying."""
