import casbridge as cb


def entry(text):
    """The value of one entry's text."""
    return cb.matrix([[text]])[0, 0]
