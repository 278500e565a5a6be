import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

from calc.reading.messages import VARIABLE
from calc.sheet import language

# The tests quote the English messages, whatever the machine's locale.
os.environ[VARIABLE] = "en"

# Each command and kernel would compile the package anew where Python is told to keep no bytecode.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# For the commands that the tests start. pyproject.toml does the same for the tests themselves.
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(Path(__file__).with_name("stubs")), os.environ.get("PYTHONPATH")])
)

# Each core has a worker already.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def default_language():
    language.use(language.PORTUGUESE, "R$")


def pytest_collection_finish():
    """The libraries and the cached reports would otherwise be scanned for garbage again and again."""
    gc.freeze()
    gc.set_threshold(50_000)
