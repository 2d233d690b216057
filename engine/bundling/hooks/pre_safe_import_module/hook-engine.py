"""A checkout keeps `engine.assets` and `engine.demos` beside the package, where PyInstaller would not look."""

from engine.bundling.engine_parts import locate_subpackages

pre_safe_import_module = locate_subpackages
