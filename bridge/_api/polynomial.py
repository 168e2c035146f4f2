"""Public functions: polynomial."""

__all__: list[str] = []
