"""The ``casbridge`` command."""
