"""What is drawn over the scene, and dragged there."""
