"""The checker of proofs: all that a sceptic has to read.

It takes a record as JSON data, and works on Python's integers and fractions. It imports no
algorithm, no value and no engine. ``proving.prove`` is the way in, ``proofs`` has one module a
subject, and the other modules are their tools. docs/methods-certificates.md specifies it all.
"""
