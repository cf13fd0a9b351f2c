"""Failures that the user can act on. The command line prints them without a traceback."""


class BridgerateError(Exception):
    """A run could not finish. The message says why."""


class InputRefusedError(BridgerateError):
    """An input is wrong as a whole, so trying again cannot help."""
