"""A scene's motion as one web page, and the WebGL 2 player that is written into it."""

from engine.render.web._export import export_html

__all__ = ["export_html"]
