"""Writes types and signatures as a user would."""

import ast

from reference import areas
from reference.catalog import Catalog, Entry
from reference.inference import LIST, UNION, Type, annotated, is_type_alias, is_type_variable
from reference.members import fields, public_bases
from reference.source import Class, Definition, Module, Scope, last_name

_ARRAYS = ("NDArray", "ndarray")
_UNCLEAR_ALONE = {"Image": "PIL.Image.Image", "Generator": "numpy.random.Generator", "args": "Any", "kwargs": "Any"}


class Notation:
    """For one entry. It gathers the `mentioned` types that a reader will have to look up."""

    def __init__(self, catalog: Catalog, entry: Entry) -> None:
        self._catalog, self._entry = catalog, entry
        self.mentioned: dict[str, Entry] = {}

    def type(self, type_: Type) -> str:
        return " | ".join(sorted(dict.fromkeys(self._choices(type_)), key=lambda choice: choice == "None"))

    def _choices(self, type_: Type) -> list[str]:
        head = type_.head
        if head == UNION:
            return [choice for each in type_.arguments for choice in self._choices(each)]
        if head in _ARRAYS:
            return ["ndarray"]
        if head == "Self":
            return [self._entry.name]
        if head == "PathLike":  # the standard library's, which to a user is a Path
            return ["Path"]
        inside = ", ".join(map(self.type, type_.arguments))
        if isinstance(head, Definition):
            return [f"{name}[{inside}]" if inside and isinstance(head, Class) else name for name in self._defined(head)]
        if head == LIST:
            return [f"[{inside}]"]
        if head == "Unpack":
            return [inside]
        name = head.name if isinstance(head, Module) else head
        return [f"{name}[{inside}]" if inside else _UNCLEAR_ALONE.get(name, name)]

    def _defined(self, target: Definition) -> list[str]:
        catalog = self._catalog
        if target in catalog.public:
            return [self.name_of(catalog.entries[target])]
        if last_name(target.value) == "ParamSpec":
            return ["..."]
        if is_type_variable(target):
            assert isinstance(target.value, ast.Call)
            limits = target.value.args[1:] + [each.value for each in target.value.keywords if each.arg == "bound"]
            return [choice for each in limits for choice in self._choices(annotated(each, target.scope))] or ["T"]
        if is_type_alias(target) and not target.name.endswith("Like"):
            return self._choices(annotated(target.value, target.scope))
        if isinstance(target, Class) and "TypedDict" not in target.outside_bases and (heirs := self._heirs(target)):
            return [self.name_of(catalog.entries[heir]) for heir in heirs]
        entry = catalog.entries.get(target) or catalog.add(target.name.lstrip("_"), target, areas.TYPES)
        return [self.name_of(entry)]

    def is_out_of_reach(self, type_: Type) -> bool:
        """Whether it is a class that users cannot get an object of by importing anything."""
        head = type_.head
        if not isinstance(head, Class) or head in self._catalog.public:
            return False
        return not self._heirs(head)

    def _heirs(self, inner: Class) -> list[Class]:
        """The public classes that users know an inner base as."""
        public = self._catalog.public
        heirs = [
            each for each in self._catalog.entries if isinstance(each, Class) and each in public and inner in each.mro
        ]
        nearest = [each for each in heirs if not any(base in heirs for base in public_bases(each, public))]
        return [each for each in nearest if each is self._entry.target] or nearest

    def name_of(self, entry: Entry) -> str:
        here, catalog = self._entry.area, self._catalog
        if entry.area is areas.TYPES and entry is not self._entry:
            self.mentioned[entry.name] = entry
        if entry.area is areas.UNITY and here is not areas.UNITY:
            return f"unity.{entry.name}"
        is_shadowed = entry.name in catalog.unity_names and catalog.borrowed.get(entry.name) is not entry
        return f"engine.{entry.name}" if here is areas.UNITY and entry.area is not here and is_shadowed else entry.name

    def value(self, value: ast.expr, scope: Scope) -> str:
        """A default. A constant that users cannot import is replaced by what it holds."""
        if isinstance(value, ast.Name | ast.Attribute):
            target = scope.resolve(value)
            if isinstance(target, Definition) and target not in self._catalog.public:
                if isinstance(target.scope, Class) and target.scope in self._catalog.public:
                    return f"{self.name_of(self._catalog.entries[target.scope])}.{target.name}"
                if target.value is not None:
                    return self.value(target.value, target.scope)
        if isinstance(value, ast.Call) and last_name(value) in ("field", "object"):
            return next((self.value(each.value, scope) for each in value.keywords if each.arg == "default"), "...")
        text = ast.unparse(value)
        return text if '"' in text else text.replace("'", '"')

    def _parameter(self, name: str, annotation: ast.expr | None, default: ast.expr | None, scope: Scope) -> str:
        text = f"{name}: {self.type(annotated(annotation, scope))}"
        return text if default is None else f"{text} = {self.value(default, scope)}"

    def field_parameters(self, cls: Class) -> list[str]:
        return [self._parameter(each.name, each.annotation, each.value, each.scope) for each in fields(cls)]

    def parameters(self, function: ast.FunctionDef, scope: Scope) -> list[str]:
        given, written = function.args, []
        positional = given.posonlyargs + given.args
        defaults: list[ast.expr | None] = [None] * (len(positional) - len(given.defaults))
        is_bound = isinstance(scope, Class) and "staticmethod" not in map(last_name, function.decorator_list)

        def add(argument: ast.arg, default: ast.expr | None = None, stars: str = "") -> None:
            if argument.arg[0] != "_":
                written.append(self._parameter(stars + argument.arg, argument.annotation, default, scope))

        for argument, default in list(zip(positional, [*defaults, *given.defaults], strict=True))[is_bound:]:
            add(argument, default)
            if argument in given.posonlyargs[-1:]:
                written.append("/")
        if given.vararg:
            add(given.vararg, stars="*")
        elif any(each.arg[0] != "_" for each in given.kwonlyargs):
            written.append("*")
        for argument, default in zip(given.kwonlyargs, given.kw_defaults, strict=True):
            add(argument, default)
        if given.kwarg:
            add(given.kwarg, stars="**")
        return written

    def returns(self, function: ast.FunctionDef, scope: Scope) -> str:
        type_ = annotated(function.returns, scope)
        if "contextmanager" in map(last_name, function.decorator_list):
            type_ = Type("ContextManager", type_.arguments[:1])
        text = self.type(type_)
        return "" if text == "None" else f" -> {text}"
