"""Each demo is one file with `build() -> Scene`."""
