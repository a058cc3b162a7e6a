"""Internal: the one ordered table of methods, and which of them answers a request."""
