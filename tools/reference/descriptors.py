"""All that the reference knows of descriptors. Those not named here are read from their `__get__` and `__set__`."""

import ast
from typing import NamedTuple

from reference.inference import (
    ANY,
    NEVER,
    Type,
    annotated,
    callable_type,
    inferred,
    matched,
    parameters_of,
    substituted,
)
from reference.source import Class, Definition, last_name

SETTINGS = {"Setting"}  # `Setting(check)` has the type that its check returns
ALIASES = {"Alias", "ReadOnlyAlias"}  # `Alias("name")` is a second name for a member
REFUSALS = {"Misnomer"}  # these only raise


class Access(NamedTuple):
    read: Type
    written: Type  # NEVER if it is read-only
    on_class: bool = False


def _descriptor(member: Definition) -> Class | None:
    """The class of descriptor that a member is assigned or decorated with."""
    made = [member.value] if isinstance(member.value, ast.Call) else []
    for expression in member.functions[0].decorator_list if member.functions else made:
        while isinstance(expression, ast.Call | ast.Subscript):
            expression = expression.func if isinstance(expression, ast.Call) else expression.value
        kind = member.scope.resolve(expression)
        if isinstance(kind, Class) and kind.member("__get__"):
            return kind
    return None


def _is_one_of(member: Definition, kinds: set[str]) -> bool:
    kind = _descriptor(member)
    return kind is not None and any(each.name in kinds for each in kind.mro)


def only_raises(member: Definition) -> bool:
    return _is_one_of(member, REFUSALS)


def forwards_to(member: Definition) -> str | None:
    match member.value:
        case ast.Call(_, [ast.Constant(str(name)), *_]) if _is_one_of(member, ALIASES):
            return name
    return None


def access(member: Definition) -> Access | None:
    """How a property or other descriptor is read and written. None for any other member."""
    scope, kind = member.scope, _descriptor(member)
    if member.functions:
        first, last = member.functions[0], member.functions[-1]
        decorators = [last_name(each) for each in first.decorator_list]
        if kind is None and not any(name.endswith("property") for name in decorators):
            return None
        read = annotated(first.returns, scope)
        if taken := parameters_of(last):  # a setter, or a check
            written = annotated(taken[0].annotation, scope)
            return Access(callable_type(last, scope).arguments[1] if read == ANY else read, written)
        return Access(read, read if _is_one_of(member, SETTINGS) else NEVER)
    if not isinstance(member.value, ast.Call):
        return None
    if kind is None:
        return Access(ANY, NEVER) if last_name(member.value) == "property" else None
    stated = annotated(member.annotation or member.value.func, scope).arguments
    if not _is_one_of(member, SETTINGS):
        return _declared_access(kind, stated, [inferred(each, scope, {}) for each in member.value.args])
    if stated:
        return Access(stated[0], stated[-1])
    check = inferred(member.value.args[0] if member.value.args else None, scope, {})
    if check.head != "Callable":
        return Access(ANY, ANY)
    takes, gives = check.arguments
    return Access(gives, takes.arguments[0] if takes.arguments else gives)


def _declared_access(kind: Class, stated: tuple[Type, ...], given: list[Type]) -> Access:
    generic = [annotated(base, kind) for base in kind.node.bases if last_name(base) == "Generic"]
    variables = [each.head for base in generic for each in base.arguments]
    values = dict.fromkeys(variables, ANY)
    if made := kind.member("__init__"):
        takes = callable_type(made.functions[-1], made.scope).arguments[0]
        values |= matched(takes, Type(takes.head, tuple(given)))
    values |= zip(variables, stated, strict=False)
    getter, setter = kind.member("__get__"), kind.member("__set__")
    assert getter is not None
    get = getter.functions[-1]
    read = substituted(annotated(get.returns, getter.scope), values)
    if setter is not None:
        written = substituted(annotated(parameters_of(setter.functions[-1])[-1].annotation, setter.scope), values)
        return Access(written if read == ANY and written != NEVER else read, written)
    instance, owner = parameters_of(get)
    if annotated(owner.annotation, kind) == Type("type", (read,)):  # an instance of its owner, as `Vector3.up` is
        read = Type("Self")
    return Access(
        read, NEVER, not any(last_name(each) == instance.arg for each in ast.walk(get) if isinstance(each, ast.Name))
    )
