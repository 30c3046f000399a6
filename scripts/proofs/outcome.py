"""How a proof goes wrong."""


class Failure(Exception):
    """A claim was not proved, a broken copy was not caught, or a tool did not run."""
