"""Writing outputs so that nothing is lost: beside the target, verified, and only then in its place."""
