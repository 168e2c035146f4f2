"""Public functions: integer."""

__all__: list[str] = []
