"""The demos' textures and model, made by tools/make_assets.py."""
