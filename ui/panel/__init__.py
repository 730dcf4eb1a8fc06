"""The docked panel: one job, mended and adjusted again. It changes the job's input, and calls the algorithms."""
