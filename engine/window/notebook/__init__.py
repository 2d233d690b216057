"""Pictures and live views in Jupyter. IPython and the widgets are loaded on first use, not on import."""

from engine.internal.display import paint_with
from engine.window.notebook._show import cell_picture, show

paint_with(cell_picture)

__all__ = ["show"]
