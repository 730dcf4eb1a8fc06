"""What can be said of a finished adjustment: cautions, misclosures, reliability, tolerances and reductions."""
