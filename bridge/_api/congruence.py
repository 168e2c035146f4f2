"""Public functions: congruence."""

__all__: list[str] = []
