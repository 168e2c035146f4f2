"""Sending a user's function to a helper process, which may be unable to import it."""

from collections.abc import Callable
from typing import Any

from casbridge.backends.errors import Unsupported


class Shipped:
    """A function that is pickled with its code, so that one from a script or a notebook travels."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function

    def __call__(self, *args: object, **kwargs: object) -> Any:
        return self.function(*args, **kwargs)

    def __reduce__(self) -> tuple[Any, tuple[bytes]]:
        try:
            import cloudpickle

            return cloudpickle.loads, (cloudpickle.dumps(self.function),)
        except Exception as error:
            raise Unsupported(f"the function cannot go to a helper process: {error}") from None
