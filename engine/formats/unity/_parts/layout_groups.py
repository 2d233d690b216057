"""Rows and columns of UI. Unity saves zeros for the places that a layout group decides, so they are worked out here.

It is done once, in anchors, which keep it right at any screen size.
"""

from engine.formats.unity._files import class_ids as ids
from engine.formats.unity._files.fields import Fields
from engine.formats.unity._files.hierarchy import Item
from engine.world.canvas import ScreenRect

Span = tuple[float, float, float, float]  # two anchors, an offset and a size, along one axis from the top left

# The axis of each kind of group, by its guid or by its id in the older library.
_AXES = {"30649d3a9faa99c48a7b1166b86bf2a0": 0, -405508275: 0, "59f8146938fff824cb5fd77236b75775": 1, 1297475563: 1}
_SIDES = (("m_Left", "m_Right", "Width"), ("m_Top", "m_Bottom", "Height"))
_USUAL_SIZE = (160, 30)  # for a child that would be sized by its text or picture


def arrange(group: Fields, item: Item) -> bool:
    """False for a grid, or any other kind that is neither a row nor a column."""
    script = group.reference("m_Script")
    if (along := _AXES.get(script.guid, _AXES.get(script.file_id))) is None:
        return False
    members = [(rect, _wishes(child)) for child in item.children if (rect := _rect_of(child))]
    members = members[::-1] if group.flag("m_ReverseArrangement") else members
    across, down = (_spans(group, members, axis, axis == along) for axis in (0, 1))
    for (rect, _), (x0, x1, x, width), (y0, y1, y, height) in zip(members, across, down, strict=True):
        rect.anchor_min, rect.anchor_max, rect.size = (x0, 1 - y1), (x1, 1 - y0), (width, height)
        rect.position = x + rect.pivot[0] * width, -y - (1 - rect.pivot[1]) * height
    return True


def _wishes(child: Item) -> Fields:
    scripts = (thing.fields for thing in child.components if thing.class_id == ids.SCRIPT)
    return next((saved for saved in scripts if "m_IgnoreLayout" in saved), Fields())


def _rect_of(child: Item) -> ScreenRect | None:
    node = child.transform.made
    return node.get_component(ScreenRect) if node.active and not _wishes(child).flag("m_IgnoreLayout") else None


def _spans(group: Fields, members: list[tuple[ScreenRect, Fields]], axis: int, in_turn: bool) -> list[Span]:
    first, last, measure = _SIDES[axis]
    before, after = group["m_Padding"].number(first), group["m_Padding"].number(last)
    lean = divmod(group.whole("m_ChildAlignment") % 9, 3)[1 - axis] / 2
    expands, controls = group.flag(f"m_ChildForceExpand{measure}", True), group.flag(f"m_ChildControl{measure}", True)
    usual = 0 if expands else _USUAL_SIZE[axis]
    wished = [max(wishes.number(f"m_Preferred{measure}"), wishes.number(f"m_Min{measure}")) for _, wishes in members]
    sizes = [max(size, 0) or usual for size in wished] if controls else [rect.size[axis] for rect, _ in members]
    count, gap = (len(sizes), group.number("m_Spacing")) if in_turn else (1, 0)
    total, start, spans = before + after + sum(sizes) + gap * (count - 1), before, []
    for index, size in enumerate(sizes):
        turn, taken = (index, total) if in_turn else (0, before + after + size)
        # The room that is left over is the parent's length less `taken`, and each anchor is a share of it.
        if expands and controls:
            low, high = turn / count, (turn + 1) / count
        else:
            low = high = (turn + lean) / count if expands else lean
        spans.append((low, high, start - low * taken, size - (high - low) * taken))
        start += size + gap if in_turn else 0
    return spans
