"""Types: read from annotations, or worked out for the few kinds of expression that public attributes are set to."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from dataclasses import dataclass

from reference.source import Class, Definition, Module, Scope, Target, last_name

UNION, LIST = "|", "[]"  # heads of `a | b`, and of the parameters in `Callable[[a, b], c]`


@dataclass(frozen=True)
class Type:
    head: Target
    arguments: tuple[Type, ...] = ()


ANY, NONE, NEVER = Type("Any"), Type("None"), Type("Never")


def union(*types: Type) -> Type:
    parts = dict.fromkeys(part for each in types for part in (each.arguments if each.head == UNION else (each,)))
    ordered = sorted(parts, key=lambda part: part == NONE)
    return ordered[0] if len(ordered) == 1 else Type(UNION, tuple(ordered))


def annotated(annotation: ast.expr | None, scope: Scope) -> Type:
    match annotation:
        case None:
            return ANY
        case ast.Constant(str(quoted)):
            return annotated(ast.parse(quoted, mode="eval").body, scope)
        case ast.Constant():
            return Type(ast.unparse(annotation))
        case ast.BinOp(left, _, right):
            # `X | Any` is the usual way to say "or None" without making callers check.
            return union(annotated(left, scope), NONE if last_name(right) == "Any" else annotated(right, scope))
        case ast.List(items):
            return Type(LIST, tuple(annotated(item, scope) for item in items))
        case ast.Subscript(head, inside):
            items = inside.elts if isinstance(inside, ast.Tuple) else [inside]
            if last_name(head) == "Literal":
                return Type("Literal", tuple(Type(ast.unparse(item).replace("'", '"')) for item in items))
            if last_name(head) in ("ClassVar", "Final", "Annotated", "Required", "NotRequired"):
                return annotated(items[0], scope)
            return Type(scope.module.resolve(head), tuple(annotated(item, scope) for item in items))
    return Type(scope.module.resolve(annotation))


def is_type_variable(target: Target) -> bool:
    return isinstance(target, Definition) and last_name(target.value) == "TypeVar"


def is_type_alias(target: Target) -> bool:
    if not isinstance(target, Definition) or not isinstance(target.scope, Module):
        return False
    if target.annotation:
        return last_name(target.annotation) == "TypeAlias"
    return isinstance(target.value, ast.Subscript | ast.BinOp) and not target.name.isupper()


def substituted(type_: Type, values: Mapping[Target, Type]) -> Type:
    arguments = tuple(substituted(each, values) for each in type_.arguments)
    return values.get(type_.head) or (union(*arguments) if type_.head == UNION else Type(type_.head, arguments))


def matched(pattern: Type, given: Type) -> dict[Target, Type]:
    """The values of the type variables in a parameter's type, for an argument of the given type."""
    if is_type_variable(pattern.head):
        return {pattern.head: given}
    pairs = zip(pattern.arguments, given.arguments, strict=False)
    return {variable: value for pair in pairs for variable, value in matched(*pair).items()}


def parameters_of(function: ast.FunctionDef) -> list[ast.arg]:
    """Those that can be given by position."""
    return [each for each in function.args.posonlyargs + function.args.args if each.arg not in ("self", "cls")]


def callable_type(function: ast.FunctionDef, scope: Scope) -> Type:
    takes = Type(LIST, tuple(annotated(each.annotation, scope) for each in parameters_of(function)))
    return Type("Callable", (takes, annotated(function.returns, scope)))


def inferred(value: ast.expr | None, scope: Scope, local: Mapping[str, Type]) -> Type:
    """The type of an expression, or `Any` where only an annotation could tell."""
    match value:
        case ast.Constant(constant):
            return ANY if constant is None else Type(type(constant).__name__)  # None only holds a place
        case ast.Name(name) if name in local:
            return local[name]
        case ast.Attribute(ast.Name("math"), _):
            return Type("float")
        case ast.Name() | ast.Attribute():
            return _type_of(scope.resolve(value))
        case ast.Compare() | ast.UnaryOp(ast.Not()):
            return Type("bool")
        case ast.UnaryOp(_, operand):
            return inferred(operand, scope, local)
        case ast.BinOp(left, _, right):
            sides = inferred(left, scope, local), inferred(right, scope, local)
            return Type("float") if Type("float") in sides else sides[0]
        case ast.IfExp(_, first, second):
            return union(inferred(first, scope, local), inferred(second, scope, local))
        case ast.Tuple(items):
            parts = tuple(inferred(item, scope, local) for item in items)
            return Type("tuple", (parts[0], Type("...")) if len(parts) > 4 and len(set(parts)) == 1 else parts)
        case ast.Call(function, arguments):
            if last_name(function) in ("bool", "int", "float", "str"):
                return Type(last_name(function))
            called = inferred(function, scope, local)
            if called.head == "type":
                return called.arguments[0]
            if called.head == "Callable":
                takes, gives = called.arguments
                given = Type(LIST, tuple(inferred(each, scope, local) for each in arguments))
                return substituted(gives, matched(takes, given))
    return ANY


def _type_of(target: Target) -> Type:
    if not isinstance(target, Definition):
        return ANY
    if isinstance(target, Class):
        return Type("type", (Type(target),))
    if target.functions:
        return callable_type(target.functions[-1], target.scope)
    if isinstance(target.scope, Class) and is_enum(target.scope):
        return Type(target.scope)
    return annotated(target.annotation, target.scope) if target.annotation else inferred(target.value, target.scope, {})


def is_enum(cls: Class) -> bool:
    return any(base.endswith(("Enum", "Flag")) for base in cls.outside_bases)
