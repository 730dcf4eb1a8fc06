"""The core's results as output layers."""
