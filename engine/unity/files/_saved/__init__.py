"""From a project's text to a tree of saved objects. Nothing here makes a node."""
