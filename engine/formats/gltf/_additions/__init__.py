"""What goes beyond glTF's core, both ways: Draco, lights, extras and physics."""
