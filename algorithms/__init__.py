"""The mathematics, one subpackage a subject, written against the backend interface.

Internal: programs use the names in ``casbridge``. An entry point is a job, ``job(backend, *args)``,
which may assume that its input has been checked, and returns values or result types.
"""
