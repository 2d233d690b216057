"""PyInstaller cannot follow an editable install, so it is told where the engine is."""

from engine.bundling.engine_parts import locate_engine

pre_find_module_path = locate_engine
