"""One line of text that is being edited."""

LONGEST = 1000


class Line:
    """The selection runs between `mark` and `caret`. It starts with everything selected."""

    def __init__(self, text: str) -> None:
        self.text = self.original = text
        self.mark, self.caret = 0, len(text)
        self.touched = False
        self.first = 0  # the leftmost character shown

    @property
    def span(self) -> tuple[int, int]:
        return min(self.mark, self.caret), max(self.mark, self.caret)

    @property
    def selection(self) -> str:
        return self.text[slice(*self.span)]

    def go(self, place: int, extend: bool = False) -> None:
        self.caret = min(max(place, 0), len(self.text))
        self.mark = self.mark if extend else self.caret

    def insert(self, text: str, longest: int = LONGEST) -> None:
        """In place of the selection, and as much as fits."""
        start, end = self.span
        text = text[: max(longest - len(self.text) + end - start, 0)]
        self.text, self.touched = self.text[:start] + text + self.text[end:], True
        self.go(start + len(text))

    def obey(self, command: str, extend: bool) -> None:
        start, end = self.span
        if command in ("left", "right") and start != end and not extend:
            self.go(start if command == "left" else end)
        elif command in ("left", "right", "home", "end"):
            places = {"left": self.caret - 1, "right": self.caret + 1, "home": 0, "end": len(self.text)}
            self.go(places[command], extend)
        elif command in ("backspace", "delete"):
            if start == end:
                self.go(self.caret + (1 if command == "delete" else -1), extend=True)
            self.insert("")
        elif command == "all":
            self.mark, self.caret = 0, len(self.text)
        elif command == "revert":
            self.text, self.touched = self.original, False
            self.mark, self.caret = 0, len(self.text)
