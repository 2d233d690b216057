"""Unity's components as ours. Each maker takes the library, the saved thing and its item, and returns what it added."""
