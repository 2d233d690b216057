"""The public members of a class."""

import ast
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from reference import descriptors
from reference.descriptors import Access
from reference.inference import ANY, NEVER, annotated, inferred, is_enum
from reference.source import Class, Definition, Target, assignments, last_name


@dataclass
class Member:
    name: str
    definition: Definition
    doc: str
    access: Access | None = None  # None for a method
    same_as: str | None = None

    @property
    def is_hook(self) -> bool:
        """Marked as one or, like Unity's, left empty for a subclass to fill."""
        if self.access is None and last_name(self.definition.functions[-1].returns) == "Any":
            body = self.definition.functions[-1].body
            if len(body) == 1 and isinstance(body[0], ast.Expr) and isinstance(body[0].value, ast.Constant):
                return self.definition.exists_at_run_time
        return self.has_decorator("hook")

    def has_decorator(self, *names: str) -> bool:
        return any(
            last_name(each) in names for function in self.definition.functions for each in function.decorator_list
        )


def _dataclass_decorator(cls: Class) -> str:
    return next((ast.unparse(each) for each in cls.node.decorator_list if last_name(each) == "dataclass"), "")


def fields(cls: Class) -> list[Definition]:
    """Those of a named tuple, a dataclass or a typed dictionary."""
    if not _dataclass_decorator(cls) and not {"NamedTuple", "TypedDict"}.intersection(cls.outside_bases):
        return []
    declared = {name: each for base in reversed(cls.mro) for name, each in base.names.items() if each.annotation}
    return [each for name, each in declared.items() if name[0] != "_" and last_name(each.annotation) != "ClassVar"]


def _is_frozen(cls: Class) -> bool:
    refuses = cls.member("__setattr__")
    always_raises = refuses and refuses.functions and isinstance(refuses.functions[0].body[0], ast.Raise)
    return bool(always_raises) or "NamedTuple" in cls.outside_bases or "frozen=True" in _dataclass_decorator(cls)


def _declared(definition: Definition, cls: Class) -> Member:
    member = Member(definition.name, definition, definition.doc, descriptors.access(definition))
    member.same_as = descriptors.forwards_to(definition)
    if (member.same_as or "").startswith("_"):  # a property that gives way to a subclass's own attribute
        member.same_as = None
    scope = definition.scope
    if member.access or definition.functions:
        return member
    match definition.value:
        case ast.Name(name) if name in scope.names and name != member.name and not definition.annotation:
            return replace(_declared(scope.names[name], cls), name=member.name, same_as=name)
        case ast.Call(ast.Name("staticmethod"), [function]) if isinstance(to := scope.resolve(function), Definition):
            return replace(member, definition=to, doc=to.doc)
    stated = definition.annotation
    type_ = annotated(stated, scope) if stated else inferred(definition.value, scope, {})
    is_constant = member.name.isupper() or is_enum(cls)
    has_no_room = definition.value is not None and all("__slots__" in base.names for base in cls.mro)
    written = NEVER if is_constant or has_no_room or _is_frozen(cls) or last_name(stated) == "Final" else type_
    return replace(member, access=Access(type_, written, is_constant or last_name(stated) == "ClassVar"))


def _set_by_constructor(base: Class, cls: Class) -> Iterator[Member]:
    for function in base.names["__init__"].functions if "__init__" in base.names else ():
        arguments = (each for each in ast.walk(function.args) if isinstance(each, ast.arg))
        local = {each.arg: annotated(each.annotation, base) for each in arguments}
        for statement in ast.walk(function):
            for target, annotation, value in assignments(statement):
                match target:
                    case ast.Attribute(ast.Name("self"), name):
                        type_ = annotated(annotation, base) if annotation else inferred(value, base.module, local)
                        yield Member(
                            name, Definition(name, base), "", Access(type_, NEVER if _is_frozen(cls) else type_)
                        )


def _all_members(cls: Class) -> dict[str, Member]:
    """With the inherited ones, which come first."""
    found: dict[str, Member] = {}
    for base in reversed(cls.mro):
        attributes = list(_set_by_constructor(base, cls))
        for name, definition in base.names.items():
            is_real = definition.exists_at_run_time or name in found or any(name == each.name for each in attributes)
            if is_real and not descriptors.only_raises(definition):
                member = _declared(definition, cls)
                if name in found and not definition.exists_at_run_time:  # only its type is stated anew
                    member.doc, member.same_as = member.doc or found[name].doc, found[name].same_as
                found[name] = member
        for member in attributes:
            if cls.member(member.name) is None:
                found.setdefault(member.name, member)
    for name, definition in cls.metaclass.names.items() if cls.metaclass else ():
        if access := descriptors.access(definition):
            found[name] = Member(name, Definition(name, cls), definition.doc, access._replace(on_class=True))
    return found


def public_bases(cls: Class, public: Collection[Target]) -> list[Class]:
    """The nearest ones."""
    bases = [base for base in cls.mro[1:] if base in public]
    return [base for base in bases if not any(base in other.mro[1:] for other in bases)]


def own_members(cls: Class, public: Collection[Target]) -> list[Member]:
    """Those that its public bases do not already describe. Special methods are among them."""
    inherited = {name: each for base in public_bases(cls, public) for name, each in _all_members(base).items()}

    def is_news(member: Member) -> bool:
        old = inherited.get(member.name)
        if old is None:
            return True
        if member.access and member.access.read != ANY and not member.same_as:
            is_new_setting = member.definition is not old.definition and isinstance(member.definition.value, ast.Call)
            if is_new_setting or member.access != old.access:
                return True
        return member.doc not in ("", old.doc)

    members = _all_members(cls).values()
    return [each for each in members if (each.name[0] != "_" or each.name.endswith("__")) and is_news(each)]
