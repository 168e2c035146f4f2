"""Public functions: spacetime."""

__all__: list[str] = []
