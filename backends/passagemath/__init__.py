"""The adapter for passagemath, the pip-installable SageMath, without its PARI bindings."""
