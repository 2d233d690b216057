"""Writes docs/api.md and docs/api/ from the signatures and docstrings: `./run python tools/make_reference.py`."""

from pathlib import Path

from reference.pages import pages

ROOT = Path(__file__).resolve().parent.parent


def main() -> None:
    docs, written = ROOT / "docs", pages(ROOT)
    (docs / "api").mkdir(exist_ok=True)
    for old in (docs / "api").glob("*.md"):
        old.unlink()
    for path, text in written.items():
        (docs / path).write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
