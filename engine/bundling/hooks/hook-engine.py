"""PyInstaller's hook: what a game needs of the engine that its imports do not show."""

from engine.bundling.engine_parts import ONLY_IF_USED, add_to_analysis

excludedimports = list(ONLY_IF_USED)
hook = add_to_analysis
