import casbridge as cb
from casbridge._declaring.lookup import declarations


def entry(text):
    """The value of one entry's text."""
    return cb.matrix([[text]])[0, 0]


COMMANDS = {each.name: each for each in declarations()}
