"""All that one save leaves out, for its one warning."""

from engine.formats.gltf.errors import GltfWarning
from engine.internal.usage import UsageWarning


class LeftOut:
    def __init__(self) -> None:
        self._owners: dict[tuple[str, str], dict[str, None]] = {}
        self.category: type[Warning] = GltfWarning

    def note(self, owner: str, loss: str) -> None:
        """For what a file never holds. Owners of one kind, such as "the Label on 'A'", share a clause."""
        kind = owner.partition("'")[0].partition('"')[0]
        self._owners.setdefault((kind, loss), {})[owner] = None

    def fault(self, owner: str, loss: str) -> None:
        """For what would have been saved, had the program given it in another way."""
        self.note(owner, loss)
        self.category = UsageWarning

    def clauses(self) -> list[str]:
        return [f"{next(iter(owners))}{_more(len(owners) - 1)} {loss}" for (_, loss), owners in self._owners.items()]


def _more(count: int) -> str:
    return f" (like {count:,} more)" if count else ""
