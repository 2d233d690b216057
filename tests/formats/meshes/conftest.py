import warnings

import pytest

from engine import load_model


@pytest.fixture
def load(tmp_path):
    """Writes files into a model's folder and loads the first. A warning that is not expected fails the test."""

    def load(files, warns=None, **options):
        for name, content in files.items():
            path = tmp_path / "model" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            if hasattr(content, "save"):
                content.save(path)
            else:
                path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(action="error") if warns is None else pytest.warns(match=warns) as caught:
            model = load_model(tmp_path / "model" / next(iter(files)), **options)
        assert warns is None or [each.category.__name__ for each in caught] == ["ModelWarning"]
        return model

    return load
