"""Pictures and live views in Jupyter. IPython and the widgets are loaded on first use, not on import."""

from engine.window.notebook._show import cell_picture, show

__all__ = ["cell_picture", "show"]
