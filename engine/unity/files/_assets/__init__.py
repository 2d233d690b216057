"""What a scene's components refer to: materials, textures, meshes, models and clips."""
