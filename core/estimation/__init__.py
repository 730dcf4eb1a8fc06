"""Least squares: from approximate coordinates to the solution and the tests of its residuals."""
