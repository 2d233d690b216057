"""The keywords that Unity's spellings take besides those they are declared with, by class and method.

Each stands for a parameter, by its name or its position. `from_` is C#'s `from`, which Python reserves.
"""

Keywords = dict[str, str | int]


def _each(names: str, keywords: Keywords) -> dict[str, Keywords]:
    return dict.fromkeys(names.split(), keywords)


_SIDES: Keywords = {"lhs": "a", "rhs": "b"}
_ENDS: Keywords = {"from_": "a", "to": "b"}
_PLANES: Keywords = {"zNear": "near", "zFar": "far"}
_SPAN: Keywords = {
    "timeStart": "time_start",
    "valueStart": "value_start",
    "timeEnd": "time_end",
    "valueEnd": "value_end",
}

KEYWORDS: dict[str, dict[str, Keywords]] = {
    "Vector": {
        **_each("Dot Max Min", _SIDES),
        "ClampMagnitude": {"vector": "v", "maxLength": "max_length"},
        "Magnitude": {"vector": "v", "a": "v"},
        "MoveTowards": {"maxDistanceDelta": "max_distance_delta"},
        "Normalize": {"value": "v", "a": "v"},
        "Project": {"vector": "v", "onNormal": "on_normal", "a": "v", "b": "on_normal"},
        "Reflect": {"inDirection": "direction", "inNormal": "normal"},
        "SmoothDamp": {
            "currentVelocity": "velocity",
            "smoothTime": "smooth_time",
            "maxSpeed": "max_speed",
            "deltaTime": "dt",
        },
        "SqrMagnitude": {"vector": 0, "a": 0},
    },
    "Vector2": {**_each("Angle SignedAngle", _ENDS), "Perpendicular": {"inDirection": "v"}},
    "Vector3": {
        **_each("Angle SignedAngle", _ENDS),
        **_each("Cross Dot", _SIDES),
        "ProjectOnPlane": {"vector": "v", "planeNormal": "plane_normal"},
        "RotateTowards": {"maxRadiansDelta": "max_radians_delta", "maxMagnitudeDelta": "max_magnitude_delta"},
    },
    "Quaternion": {
        "Euler": {"euler": "x"},
        "FromToRotation": {"fromDirection": "from_direction", "toDirection": "to_direction"},
        "Inverse": {"rotation": "q"},
        "LookRotation": {"up": "upwards"},
        "RotateTowards": {"from_": "current", "to": "target", "maxDegreesDelta": "max_degrees_delta"},
    },
    "Matrix4x4": {
        **_each("Frustum Ortho", _PLANES),
        "Inverse3DAffine": {"input": "matrix"},
        "LookAt": {"from_": "eye", "to": "target"},
        "Perspective": {"fov": "field_of_view", **_PLANES},
        "Rotate": {"q": "rotation"},
        "Scale": {"vector": "factors"},
        "TRS": {"pos": "position", "q": "rotation", "s": "scale"},
        "Translate": {"vector": "offset"},
    },
    "Mathf": {
        **_each("Abs Acos Asin Atan Ceil CeilToInt Floor FloorToInt Log10 Round RoundToInt Sign Sqrt", {"f": "value"}),
        **_each("Cos Sin Tan", {"f": "angle"}),
        **_each("Max Min", {"a": 0, "b": 1}),
        **_each("MoveTowards MoveTowardsAngle", {"maxDelta": "max_delta"}),
        **_each(
            "SmoothDamp SmoothDampAngle",
            {"velocity": "currentVelocity", "smooth_time": "smoothTime", "max_speed": "maxSpeed", "dt": "deltaTime"},
        ),
        "Clamp": {"min": "low", "max": "high"},
        "Log": {"f": "value", "p": "base"},
        "Pow": {"f": "value", "p": "power"},
        "SmoothStep": _ENDS,
    },
    "Bounds": {"Intersects": {"bounds": "other"}},
    "Plane": {
        "__init__": {"inNormal": "normal", "inPoint": "distance", "d": "distance", "a": 1, "b": 2, "c": 3},
        "SameSide": {"inPt0": "a", "inPt1": "b"},
    },
    "Keyframe": {
        "__init__": {
            "inTangent": "in_tangent",
            "outTangent": "out_tangent",
            "inWeight": "in_weight",
            "outWeight": "out_weight",
        }
    },
    "AnimationCurve": {**_each("Constant EaseInOut Linear", _SPAN), "AddKey": {"time": "key"}},
    "Color": {"RGBToHSV": {"rgbColor": 0}},
    "Hierarchy": {"Find": {"n": "path"}, "SetParent": {"p": "parent", "world_position_stays": "worldPositionStays"}},
    "Transform": {
        **_each("InverseTransformDirection TransformDirection", {"direction": "x"}),
        **_each("InverseTransformPoint TransformPoint", {"position": "x"}),
        **_each("InverseTransformPoints TransformPoints", {"positions": "points"}),
        **_each("InverseTransformVector TransformVector", {"vector": "x"}),
        "LookAt": {"worldPosition": "target", "world_up": "worldUp"},
        "Rotate": {
            **dict.fromkeys(("eulers", "axis", "xAngle"), "x"),
            **dict.fromkeys(("angle", "yAngle"), "y"),
            "zAngle": "z",
            "relative_to": "relativeTo",
        },
        "SetLocalPositionAndRotation": {"localPosition": "position", "localRotation": "rotation"},
        "Translate": {"translation": "x", "relative_to": "relativeTo"},
    },
    "Camera": {"LookAt": {"worldPosition": "target", "world_up": "worldUp"}},
}
