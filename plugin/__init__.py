"""The Processing provider: layers to the core's arrays, and back."""
