import gc

import pytest
from effort import tries
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=tries(45),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# The rules make millions of short-lived objects, and each full collection walks all that pytest holds.
gc.set_threshold(100_000, 20, 20)


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BEAMVOID_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
