import pytest

from engine import Scene


@pytest.fixture
def scene():
    """Files load with no active scene, unlike the scripts in the folder above."""
    return Scene()
