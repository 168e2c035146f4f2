"""Seeded problems with planted answers, one module a subject, for ``casbridge selfcheck``."""
