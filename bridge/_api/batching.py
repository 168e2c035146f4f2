"""Public functions: batching."""

__all__: list[str] = []
