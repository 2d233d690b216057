"""Shapes, the distances between them, and trees that find which are near. It knows nothing of nodes."""
