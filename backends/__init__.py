"""Value types, the backend interface, one adapter an engine, and the choice of engine.

Internal: programs use the names in ``casbridge``. Importing this package imports no engine.
"""
