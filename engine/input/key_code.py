"""The names of keys and buttons."""

from enum import Enum, auto


class KeyCode(Enum):
    """A key, mouse button or gamepad button. Its name in any case, such as "space" or "7", does as well."""

    A = auto()
    B = auto()
    C = auto()
    D = auto()
    E = auto()
    F = auto()
    G = auto()
    H = auto()
    I = auto()  # noqa: E741
    J = auto()
    K = auto()
    L = auto()
    M = auto()
    N = auto()
    O = auto()  # noqa: E741
    P = auto()
    Q = auto()
    R = auto()
    S = auto()
    T = auto()
    U = auto()
    V = auto()
    W = auto()
    X = auto()
    Y = auto()
    Z = auto()

    ALPHA0 = auto()
    ALPHA1 = auto()
    ALPHA2 = auto()
    ALPHA3 = auto()
    ALPHA4 = auto()
    ALPHA5 = auto()
    ALPHA6 = auto()
    ALPHA7 = auto()
    ALPHA8 = auto()
    ALPHA9 = auto()

    F1 = auto()
    F2 = auto()
    F3 = auto()
    F4 = auto()
    F5 = auto()
    F6 = auto()
    F7 = auto()
    F8 = auto()
    F9 = auto()
    F10 = auto()
    F11 = auto()
    F12 = auto()

    SPACE = auto()
    RETURN = auto()
    ESCAPE = auto()
    TAB = auto()
    BACKSPACE = auto()
    DELETE = auto()
    INSERT = auto()
    HOME = auto()
    END = auto()
    PAGE_UP = auto()
    PAGE_DOWN = auto()
    UP_ARROW = auto()
    DOWN_ARROW = auto()
    LEFT_ARROW = auto()
    RIGHT_ARROW = auto()
    LEFT_SHIFT = auto()
    RIGHT_SHIFT = auto()
    LEFT_CONTROL = auto()
    RIGHT_CONTROL = auto()
    LEFT_ALT = auto()
    RIGHT_ALT = auto()
    MINUS = auto()
    EQUALS = auto()
    COMMA = auto()
    PERIOD = auto()
    SLASH = auto()
    BACKSLASH = auto()
    SEMICOLON = auto()
    QUOTE = auto()
    BACK_QUOTE = auto()
    LEFT_BRACKET = auto()
    RIGHT_BRACKET = auto()

    KEYPAD0 = auto()
    KEYPAD1 = auto()
    KEYPAD2 = auto()
    KEYPAD3 = auto()
    KEYPAD4 = auto()
    KEYPAD5 = auto()
    KEYPAD6 = auto()
    KEYPAD7 = auto()
    KEYPAD8 = auto()
    KEYPAD9 = auto()

    MOUSE0 = auto()
    MOUSE1 = auto()
    MOUSE2 = auto()

    GAMEPAD_A = auto()
    GAMEPAD_B = auto()
    GAMEPAD_X = auto()
    GAMEPAD_Y = auto()
    GAMEPAD_START = auto()
    GAMEPAD_BACK = auto()
    GAMEPAD_LEFT_SHOULDER = auto()
    GAMEPAD_RIGHT_SHOULDER = auto()

    # Unity's spellings of the usual ones.
    Space, Return, Escape, Tab, Backspace, Delete = SPACE, RETURN, ESCAPE, TAB, BACKSPACE, DELETE
    UpArrow, DownArrow, LeftArrow, RightArrow = UP_ARROW, DOWN_ARROW, LEFT_ARROW, RIGHT_ARROW
    LeftShift, LeftControl, LeftAlt = LEFT_SHIFT, LEFT_CONTROL, LEFT_ALT
    RightShift, RightControl, RightAlt = RIGHT_SHIFT, RIGHT_CONTROL, RIGHT_ALT
    Alpha0, Alpha1, Alpha2, Alpha3, Alpha4 = ALPHA0, ALPHA1, ALPHA2, ALPHA3, ALPHA4
    Alpha5, Alpha6, Alpha7, Alpha8, Alpha9 = ALPHA5, ALPHA6, ALPHA7, ALPHA8, ALPHA9
    Mouse0, Mouse1, Mouse2 = MOUSE0, MOUSE1, MOUSE2


_BY_NAME = {name.replace("_", "").lower(): key for name, key in KeyCode.__members__.items()}
_BY_NAME |= {str(digit): KeyCode[f"ALPHA{digit}"] for digit in range(10)}
_BY_NAME |= {arrow: KeyCode[f"{arrow.upper()}_ARROW"] for arrow in ("up", "down", "left", "right")}
_BY_NAME |= {"enter": KeyCode.RETURN, "esc": KeyCode.ESCAPE}


def read_key(key: KeyCode | str, what: str = "key") -> KeyCode:
    if isinstance(key, KeyCode):
        return key
    if not isinstance(key, str):
        raise TypeError(f"{what} must be a KeyCode or its name, not {type(key).__name__}")
    found = _BY_NAME.get(key.replace("_", "").replace(" ", "").lower())
    if found is None:
        raise ValueError(f"there is no key named {key!r}; see KeyCode")
    return found
