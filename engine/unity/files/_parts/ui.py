"""Unity's UI. The guids of its classes differ between versions, so they are known by their fields."""

from contextlib import suppress
from typing import Any

from engine.math import Vector2
from engine.unity.canvas import Button, Canvas, Image, ScreenRect, Slider, Text, Toggle
from engine.unity.files._assets import media
from engine.unity.files._assets.library import Library
from engine.unity.files._parts import effects
from engine.unity.files._parts.settings import attach, fill
from engine.unity.files._saved import class_ids as ids
from engine.unity.files._saved import notes
from engine.unity.files._saved.fields import Fields
from engine.unity.files._saved.hierarchy import Item
from engine.unity.files._saved.things import Thing

_ALIGNMENTS = ("top-left", "top", "top-right", "left", "center", "right", "bottom-left", "bottom", "bottom-right")
_WORLD_SPACE, _WITH_SCREEN_SIZE, _FILLED = 2, 1, 3
_SIGNS = {
    "Text": ("m_FontData", "m_Text"),
    "TextMeshPro": ("m_fontAsset", "m_text"),
    "Image": ("m_Sprite", "m_FillAmount"),
    "RawImage": ("m_Texture", "m_UVRect"),
    "Button": ("m_OnClick", "m_Interactable"),
    "Slider": ("m_MinValue", "m_Interactable"),
    "Toggle": ("m_IsOn", "m_Interactable"),
    "CanvasScaler": ("m_UiScaleMode",),
    "LayoutGroup": ("m_ChildAlignment", "m_Padding"),
    "GraphicRaycaster": ("m_IgnoreReversedGraphics",),
    "EventSystem": ("m_sendNavigationEvents",),
    "StandaloneInputModule": ("m_InputActionsPerSecond",),
    "TouchInputModule": ("m_AllowActivationOnStandalone",),
    "InputSystemUIInputModule": ("m_PointAction",),
    "UniversalAdditionalCameraData": ("m_RequiresDepthTextureOption",),
    "UniversalAdditionalLightData": ("m_UsePipelineSettings",),
    "PlayerInput": ("m_NotificationBehavior",),
    "Volume": ("sharedProfile", "blendDistance"),
    "NavMeshSurface": ("m_CollectObjects",),
    "InputField": ("m_TextComponent", "m_CharacterLimit"),
    "Dropdown": ("m_CaptionText", "m_Options"),
    "Scrollbar": ("m_NumberOfSteps", "m_HandleRect"),
    "ScrollRect": ("m_ScrollSensitivity", "m_Content"),
    "Mask": ("m_ShowMaskGraphic",),
    "Shadow or Outline": ("m_EffectColor", "m_EffectDistance"),
    "ContentSizeFitter": ("m_HorizontalFit",),
    "LayoutElement": ("m_IgnoreLayout",),
    "EventTrigger": ("m_Delegates",),
    "RectMask2D": ("m_Softness", "m_Padding"),
    "ToggleGroup": ("m_AllowSwitchOff",),
    "AspectRatioFitter": ("m_AspectMode", "m_AspectRatio"),
}
# What the engine does without being asked.
NEEDLESS = (
    "CanvasScaler",
    "GraphicRaycaster",
    "EventSystem",
    "StandaloneInputModule",
    "TouchInputModule",
    "InputSystemUIInputModule",
    "UniversalAdditionalCameraData",
    "UniversalAdditionalLightData",
)
EVENTS = {
    "Button": ("m_OnClick", "on_click"),
    "Slider": ("m_OnValueChanged", "on_value_changed"),
    "Toggle": ("onValueChanged", "on_value_changed"),
}
_CONTROLS = {"Button": Button, "Slider": Slider, "Toggle": Toggle}
ONLY_ON_SCREEN = ("Image", "RawImage", *EVENTS)


def package_class(saved: Fields) -> str | None:
    """Which of Unity's own scripts this is, if any."""
    return next((name for name, signs in _SIGNS.items() if signs[0] in saved.raw and signs[-1] in saved.raw), None)


def _on_screen(item: Item) -> bool:
    return item.canvas is not None and item.canvas.fields.whole("m_RenderMode") != _WORLD_SPACE


def canvas(library: Library, thing: Thing, item: Item) -> Any:
    if thing is not item.canvas:
        return item.canvas and item.canvas.made
    if not _on_screen(item):
        library.notes.add(notes.ROUGH, f"the canvas {item.name!r}, which is in the world: only its texts, as labels")
        return None
    scaler = next(
        (each.fields for each in item.components if each.class_id == ids.SCRIPT and "m_UiScaleMode" in each.fields),
        Fields(),
    )
    if scaler.whole("m_UiScaleMode") == _WITH_SCREEN_SIZE:
        made = Canvas(scaler.numbers("m_ReferenceResolution", "xy", (800, 600)), scaler.number("m_MatchWidthOrHeight"))
    else:
        made = Canvas(scale=scaler.number("m_ScaleFactor", 1))
    return attach(item, made, thing.fields)


def screen_rect(saved: Fields) -> ScreenRect:
    position, size = saved.numbers("m_AnchoredPosition", "xy", (0, 0)), saved.numbers("m_SizeDelta", "xy", (100, 100))
    return fill(ScreenRect(), saved, position=position, size=size)


def place_in_world(items: list[Item]) -> None:
    """Unity saves zeros for a RectTransform's X and Y, and works them out from its anchors as it loads."""
    sizes: dict[Item, tuple[Vector2, Vector2]] = {}  # with the pivot
    for item in items:
        node = item.transform.made
        if "m_AnchoredPosition" not in item.transform.fields or (rect := node.get_component(ScreenRect)) is None:
            continue
        with suppress(ValueError):  # its canvas is damaged, which has been noted, or the sums overflow
            if not _on_screen(item):
                room, origin = (item.parent and sizes.get(item.parent)) or (Vector2.zero, Vector2.zero)
                span = rect.anchor_max - rect.anchor_min
                sizes[item] = Vector2.scale(span, room) + rect.size, rect.pivot
                place = Vector2.scale(rect.anchor_min + Vector2.scale(span, rect.pivot) - origin, room) + rect.position
                node.local_position = place.x, place.y, node.local_position.z


def _text(saved: Fields) -> dict[str, object]:
    font = saved["m_FontData"]
    alignment, wraps = _ALIGNMENTS[font.whole("m_Alignment") % 9], font.whole("m_HorizontalOverflow") == 0
    size = min(max(font.number("m_FontSize", 14), 1), 300)
    return {"text": effects.words(saved), "font_size": size, "alignment": alignment, "wrap": wraps}


def _text_mesh_pro(saved: Fields) -> dict[str, object]:
    bits = saved.whole("m_textAlignment", 65535)
    bits = saved.whole("m_HorizontalAlignment", 1) | saved.whole("m_VerticalAlignment", 256) if bits == 65535 else bits
    column, row = 0 if bits & 0b11001 else 2 if bits & 4 else 1, 0 if bits & 256 else 2 if bits & 1024 else 1
    return {
        "text": effects.words(saved),
        "color": saved.color("m_fontColor"),
        "font_size": min(max(saved.number("m_fontSize", 36), 1), 300),
        "alignment": _ALIGNMENTS[3 * row + column],
        "wrap": saved.whole(saved.first_of("m_TextWrappingMode", "m_enableWordWrapping"), 1) in (1, 2),
    }


def _image(library: Library, thing: Thing) -> dict[str, object]:
    saved = thing.fields
    picture = saved.reference(saved.first_of("m_Sprite", "m_Texture"))
    filled = min(max(saved.number("m_FillAmount", 1), 0), 1) if saved.whole("m_Type") == _FILLED else 1
    texture, color = media.texture(library, thing, picture), saved.color("m_Color")
    if texture is None and picture and library.project.path_of(picture.guid):  # a solid box might hide the game
        color = color._replace(a=color.a / 4)
    return {"texture": texture, "color": color, "fill_amount": filled}


def element(library: Library, thing: Thing, item: Item, kind: str) -> Any:
    """None for a kind that we lack."""
    saved = thing.fields
    if not _on_screen(item) and kind in ("Text", "TextMeshPro") and (item.canvas or item.first(ids.MESH_RENDERER)):
        return effects.label(thing, item, saved.color(saved.first_of("m_fontColor", "m_Color")))
    if item.canvas is not None and not _on_screen(item):
        return None
    if kind in ("Text", "TextMeshPro"):
        return attach(item, Text(), saved, **(_text if kind == "Text" else _text_mesh_pro)(saved))
    if kind in ("Image", "RawImage"):
        return attach(item, Image(), saved, **_image(library, thing))
    return attach(item, _CONTROLS[kind](), saved) if kind in _CONTROLS else None
