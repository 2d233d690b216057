"""Unity's classes that are not here. They may be named, as in an annotation, but any use says what to do instead."""

from typing import Any, NoReturn

from engine.internal.unsupported import refuse


class _LeftOut(type):
    def __new__(cls, name: str, bases: tuple[type, ...], members: dict[str, Any]) -> "_LeftOut":
        for base in bases:
            if isinstance(base, _LeftOut):
                base._refuse()
        return super().__new__(cls, name, bases, members)

    def _refuse(cls) -> NoReturn:
        refuse(cls.__name__, str(cls.__doc__)[0].lower() + str(cls.__doc__)[1:].rstrip("."))

    def __call__(cls, *arguments: object, **keywords: object) -> NoReturn:
        cls._refuse()

    def __getattr__(cls, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        cls._refuse()

    def _implied_on(cls, node: object) -> NoReturn:
        cls._refuse()

    def _unity_default(cls, node: object) -> NoReturn:
        cls._refuse()


class AudioMixer(metaclass=_LeftOut):
    """Set AudioSource.volume or AudioListener.volume."""


class CanvasGroup(metaclass=_LeftOut):
    """Set the color of each Text and Image, or SetActive on their parent."""


class CanvasRenderer(metaclass=_LeftOut):
    """Set the color of the Text or Image."""


class Collider2D(metaclass=_LeftOut):
    """Use the 3D colliders."""


class ComputeShader(metaclass=_LeftOut):
    """Use NumPy, with TransformArray or a DynamicMesh."""


class DefaultExecutionOrder(metaclass=_LeftOut):
    """Add first the scripts that must run first, or move what must wait to Start or LateUpdate."""


class Display(metaclass=_LeftOut):
    """Use Screen; there is one window."""


class Dropdown(metaclass=_LeftOut):
    """Use a Button or Toggle for each choice."""


class EventSystem(metaclass=_LeftOut):
    """Use scene.hud.covers(Input.mousePosition); buttons already keep their clicks from the game."""


class GUI(metaclass=_LeftOut):
    """Use Text and Button components, or scene.hud."""


class GeometryUtility(metaclass=_LeftOut):
    """Use Camera.WorldToViewportPoint to tell what is in view."""


class Gizmos(metaclass=_LeftOut):
    """Use Debug.DrawLine in Update."""


class Gradient(metaclass=_LeftOut):
    """Use Color.Lerp."""


class InputAction(metaclass=_LeftOut):
    """Use Input.GetAxis and Input.GetButton."""


class InputField(metaclass=_LeftOut):
    """Read keys with Input.GetKeyDown, and show them in a Text."""


class NavMeshAgent(metaclass=_LeftOut):
    """Move along waypoints with Vector3.MoveTowards or a CharacterController."""


class Physics2D(metaclass=_LeftOut):
    """Use Physics."""


class QualitySettings(metaclass=_LeftOut):
    """Leave the line out; there is one quality."""


class RawImage(metaclass=_LeftOut):
    """Use Image, which takes a Texture."""


class Rect(metaclass=_LeftOut):
    """Use Bounds, or two Vector2."""


class RectTransform(metaclass=_LeftOut):
    """Use ScreenRect, which has the same anchors, pivot, position and size."""


class Resources(metaclass=_LeftOut):
    """Use load_unity_prefab, load_model, Texture(path) or AudioClip(path)."""


class Rigidbody2D(metaclass=_LeftOut):
    """Use a Rigidbody with RigidbodyConstraints.FreezePositionZ."""


class ScriptableObject(metaclass=_LeftOut):
    """Use a plain class or a dataclass."""


class Shader(metaclass=_LeftOut):
    """Make a Material() and set its color, texture, emission or unlit."""


class Sprite(metaclass=_LeftOut):
    """Use a Texture."""


class SpriteRenderer(metaclass=_LeftOut):
    """Use a Quad primitive with a textured, unlit Material."""


class UnityEvent(metaclass=_LeftOut):
    """Keep a list of functions, and call each."""


class WWW(metaclass=_LeftOut):
    """Use Python's urllib."""


class WheelCollider(metaclass=_LeftOut):
    """Use Physics.Raycast and AddForceAtPosition, or a HingeJoint."""
