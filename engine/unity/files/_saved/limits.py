"""What a scene may cost. Prefabs are counted as if written out, before any is."""

MAX_FILE_BYTES = 256 * 2**20
MAX_NODES = 200_000
MAX_OBJECTS = 5_000_000  # nodes, components, overrides and the items that overrides add to lists
MAX_MESH_PARTS = 2_000_000  # submeshes, counted for each renderer that shows them
MAX_PREFAB_DEPTH = 50
MAX_NESTING = 64  # of the lists and mappings in one object
MAX_COMPONENTS = 1_000  # on one node
