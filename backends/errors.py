"""The ways in which a function declines to answer."""


class CasbridgeError(Exception):
    """The base of every error that casbridge raises on purpose."""


class InputError(CasbridgeError, ValueError):
    """The input is wrong; the message names the place and the cause."""


class Unsupported(CasbridgeError):
    """This backend cannot do this job; the message names what would work."""


class Undecided(CasbridgeError):
    """There is no proof either way; the message says what was established."""
