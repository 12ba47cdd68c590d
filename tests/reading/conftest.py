import pytest

import srel


@pytest.fixture
def write(tmp_path):
    """Save text or bytes exactly as given, and return the path."""

    def save(content, name="data.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture
def read(write):
    return lambda content, **options: srel.read(write(content), **options)


@pytest.fixture
def refusal(read):
    """The message with which the content is refused."""

    def message(content, **options):
        with pytest.raises(srel.DataError) as error:
            read(content, **options)
        return str(error.value)

    return message
