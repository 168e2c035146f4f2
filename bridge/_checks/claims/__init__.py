"""The judges of other people's answers. Each takes a ``Claim``, and yields its problems."""
