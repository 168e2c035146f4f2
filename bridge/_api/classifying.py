"""Public functions: classifying."""

__all__: list[str] = []
