"""Makes Wine's Python import this checkout, as `pip install -e` would. tools/wine.sh has it run at start-up."""

import os
import sys
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location

ROOT = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
FOLDERS = {"engine": "engine", "engine.assets": "assets", "engine.demos": "demos"}


class Finder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in FOLDERS:
            return None
        return spec_from_file_location(name, os.path.join(ROOT, FOLDERS[name], "__init__.py"))


sys.meta_path.append(Finder())
