import pytest

from queuecast.settings import load_settings
from queuecast.store.schema import open_database


@pytest.fixture(params=["sqlite", "postgresql"])
def settings(request, tmp_path):
    """Settings that lead to an empty database of each kind."""
    url = f"sqlite:///{tmp_path}/test.db"
    if request.param == "postgresql":
        url = request.getfixturevalue("postgres").new_database()
    return load_settings(database_url=url)


@pytest.fixture
def database(settings):
    opened = open_database(settings, upgrade=True)
    yield opened
    opened.close()
