import pytest

import casbridge as cb


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes to a file, and gives its path."""

    def save(content, name="A.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(saved):
    """The rows that ``read_matrix`` finds in a file with this content."""
    return lambda content, name="A.csv", **options: cb.read_matrix(
        saved(content, name), **options
    ).tolist()
