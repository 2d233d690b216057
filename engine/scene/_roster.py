"""A set that remembers what has happened to it."""

from typing import Generic, TypeVar

Member = TypeVar("Member")


class Roster(Generic[Member]):
    """Members in the order added, and which have come, changed or gone since its reader last asked."""

    def __init__(self) -> None:
        self.members: dict[int, Member] = {}
        self._changed: dict[int, Member] = {}
        self._unseen: set[int] = set()

    def add(self, member: Member) -> None:
        key = id(member)
        if key not in self._changed:
            self._unseen.add(key)
        self.members[key] = self._changed[key] = member

    def touch(self, member: Member) -> None:
        self._changed[id(member)] = member

    def remove(self, member: Member) -> None:
        key = id(member)
        del self.members[key]
        if key in self._unseen:  # nothing to report, so a scene that is never drawn keeps nothing
            self._unseen.remove(key)
            del self._changed[key]
        else:
            self._changed[key] = member

    def take_changes(self) -> list[tuple[Member, bool]]:
        """Each changed member, and whether it is still here."""
        changes = [(member, key in self.members) for key, member in self._changed.items()]
        self._changed, self._unseen = {}, set()
        return changes
