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


@pytest.fixture
def cautions():
    """A record's cautions, as one text."""
    return lambda record: " ".join(n for n in record.notes if isinstance(n, srel.Caution))


@pytest.fixture
def doubt(read, cautions):
    """The cautions that the content gets, or the message with which it is refused."""

    def words(content, **options):
        try:
            return cautions(read(content, **options))
        except srel.DataError as error:
            return str(error)

    return words
