"""Writes the entry of one class, function or value, as blocks of Markdown."""

import ast
import re
from collections.abc import Iterator

from reference import areas
from reference.catalog import Catalog, Entry
from reference.inference import annotated, inferred, is_enum, is_type_alias, parameters_of
from reference.members import Member, fields, own_members, public_bases
from reference.notation import Notation
from reference.source import Class, Definition, Module, last_name

_WIDTH = 100  # of a code block, beyond which each parameter gets a line
_OPERATORS = {
    "add": "{a} + {b}",
    "sub": "{a} - {b}",
    "mul": "{a} * {b}",
    "rmul": "{b} * {a}",
    "matmul": "{a} @ {b}",
    "truediv": "{a} / {b}",
    "pow": "{a} ** {b}",
    "neg": "-{a}",
    "abs": "abs({a})",
    "len": "len({a})",
    "iter": "iter({a})",
    "getitem": "{a}[{b}]",
    "contains": "{b} in {a}",
    "call": "{a}({b})",
    "iadd": "{a} += {b}",
    "isub": "{a} -= {b}",
}
_OPERATORS_IF_DOCUMENTED = {"eq": "{a} == {b}", "bool": "bool({a})"}  # any object has these


def _forms(definition: Definition) -> list[ast.FunctionDef]:
    overloads = [each for each in definition.functions if "overload" in map(last_name, each.decorator_list)]
    return overloads or definition.functions[-1:]


def _code(name: str, forms: list[tuple[list[str], str]]) -> str:
    lines = []
    for parameters, returns in forms:
        line = f"{name}({', '.join(parameters)}){returns}"
        lines += (
            [line] if len(line) <= _WIDTH else [f"{name}(", *(f"    {each}," for each in parameters), f"){returns}"]
        )
    return "\n".join(["```py", *lines, "```"])


def _bullet(heads: list[str], doc: str) -> str:
    """A line for each form, and the description below them."""
    paragraphs = [each if each.startswith("    ") else " ".join(each.split()) for each in doc.split("\n\n")]
    text = "\\\n".join(filter(None, [*heads, "\n\n".join(paragraphs)]))
    return "- " + re.sub(r"\n(?=.)", "\n  ", text)


def _letters(name: str) -> str:
    return name.replace("_", "").lower()


def _is_unity_style(name: str) -> bool:
    return name not in (name.lower(), name.upper())


def _is_constant(member: Member) -> bool:
    access = member.access
    return access is not None and access.on_class and (member.name.isupper() or access.read.head == "Self")


class EntryWriter:
    def __init__(self, catalog: Catalog, entry: Entry) -> None:
        self._catalog, self._entry, self._notation = catalog, entry, Notation(catalog, entry)

    def blocks(self) -> list[str]:
        entry, target = self._entry, self._entry.target
        blocks = [f"{'###' if '.' in entry.name else '##'} {entry.name}"]
        if isinstance(target, Module):
            inside = [each for each in self._catalog.on_page(entry.area) if each.name.startswith(f"{entry.name}.")]
            links = ", ".join(each.link(entry.area, each.name.partition(".")[2]) for each in inside)
            blocks += [target.doc, f"A module: `from engine import {entry.name}`. It holds {links}."]
        elif isinstance(target, Class):
            blocks += self._class(target)
        elif target.functions:
            blocks += [_code(entry.name, self._signatures(target)), target.doc]
        elif is_type_alias(target):
            meaning = self._notation.type(annotated(target.value, target.scope))
            blocks += [f"Stands for `{meaning}`.", target.doc]
        else:
            stated = target.annotation
            type_ = annotated(stated, target.scope) if stated else inferred(target.value, target.scope, {})
            blocks += [f"`{entry.name}: {self._notation.type(type_)}`", target.doc]
        if mentioned := self._notation.mentioned:
            blocks.append(
                f"Types used here: {', '.join(mentioned[name].link(entry.area) for name in sorted(mentioned))}."
            )
        return [block for block in blocks if block]

    def _signatures(self, function: Definition) -> list[tuple[list[str], str]]:
        notation, scope = self._notation, function.scope
        return [(notation.parameters(form, scope), notation.returns(form, scope)) for form in _forms(function)]

    def _class(self, cls: Class) -> Iterator[str]:
        if "TypedDict" in cls.outside_bases:
            yield cls.doc
            yield "Keywords, each of which may be left out:"
            types = [(each, self._notation.type(annotated(each.annotation, each.scope))) for each in fields(cls)]
            yield "\n".join(_bullet([f"`{each.name}: {type_}`"], each.doc) for each, type_ in types)
            return
        yield self._constructor(cls)
        yield cls.doc
        yield self._kind(cls)
        if "Protocol" in cls.outside_bases:
            return
        members = own_members(cls, self._catalog.public)
        named = [each for each in members if each.name[0] != "_"]
        # Where Unity's names are the only ones, they are the entries.
        is_unitys = self._entry.area in (areas.UNITY, areas.TYPES)
        brief = [each for each in named if each.same_as or (self._is_for_ports(each) and not is_unitys)]
        full = [each for each in named if each not in brief]
        values = [each for each in full if each.access]
        methods = [each for each in full if not each.access]
        values.sort(key=lambda each: len(each.name) > 1 or is_enum(cls))  # x, y and z together, whichever base has them
        constants = [each for each in values if is_enum(cls) or _is_constant(each)]
        hooks = [each for each in methods if each.is_hook]
        sections = {
            "Values" if is_enum(cls) else "Constants": self._constants(constants, is_enum(cls)),
            "Properties": [self._property(each) for each in values if each not in constants],
            "Hooks, for you to define": [self._method(each) for each in hooks],
            "Methods": [self._method(each) for each in methods if each not in hooks],
            "Operators": [line for each in members for line in self._operator(each)],
        }
        for title, bullets in sections.items():
            if bullets:
                yield f"**{title}**"
                yield "\n".join(bullets)
        yield from self._spellings(brief, is_unitys)

    def _is_for_ports(self, member: Member) -> bool:
        """Spelt as Unity does, or holding one of Unity's own types, as `Rigidbody.constraints` does."""
        holds = self._catalog.entries.get(member.access.read.head) if member.access else None
        value = member.definition.value
        is_from_unity = value is not None and ast.unparse(value).startswith("unity.")  # through the seam
        return is_from_unity or _is_unity_style(member.name) or (holds is not None and holds.area is areas.UNITY)

    def _constructor(self, cls: Class) -> str:
        entry = self._entry
        if entry.is_instance or entry.area is areas.TYPES or is_enum(cls):
            return ""
        for base in cls.mro:
            if made := base.names.get("__init__") or base.names.get("__new__"):
                needs = (annotated(each.annotation, base) for each in parameters_of(made.functions[-1]))
                if any(map(self._notation.is_out_of_reach, needs)):  # so only the engine makes one
                    return ""
                forms = [(parameters, "") for parameters, _ in self._signatures(made)]
                passes_on = all(each.startswith("*") and each.endswith(": Any") for each in forms[0][0])
                if made.name == "__init__" or not passes_on:
                    return f"{_code(entry.name, forms)}\n\n{made.doc}".rstrip()
        return _code(entry.name, [(self._notation.field_parameters(cls), "")]) if fields(cls) else ""

    def _kind(self, cls: Class) -> str:
        entry, entries = self._entry, self._catalog.entries
        bases = [entries[base].link(entry.area) for base in public_bases(cls, self._catalog.public)]
        heirs = [
            each
            for each in entries.values()
            if each.target in self._catalog.public
            and isinstance(each.target, Class)
            and cls in public_bases(each.target, self._catalog.public)
        ]
        outside = [
            f"`{base}`"
            for base in cls.outside_bases
            if base.endswith(("Error", "Warning", "Exception")) or base == "int"
        ]
        outside += ["`random.Random`" for base in cls.outside_bases if base == "Random"]
        sentences = []
        if entry.is_instance:
            sentences.append(f"There is one, `{entry.name}` itself.")
        elif "NamedTuple" in cls.outside_bases:
            sentences.append("A named tuple.")
        elif is_enum(cls):
            sentences.append(
                "An enum of flags, which `|` combines." if "Flag" in "".join(cls.outside_bases) else "An enum."
            )
        if bases or outside:
            sentences.append(f"Inherits from {' and '.join(bases or outside)}.")
        if heirs:
            links = (each.link(entry.area, self._notation.name_of(each)) for each in heirs)
            sentences.append(f"Subclasses: {', '.join(links)}.")
        return " ".join(sentences)

    def _qualified(self, member: Member, on_class: bool) -> str:
        return f"{self._entry.name}.{member.name}" if on_class or self._entry.is_instance else member.name

    def _constants(self, members: list[Member], in_enum: bool) -> list[str]:
        """Neighbours of one type share a line, unless they have something to say."""
        groups: list[list[Member]] = []
        for member in members:
            last = groups[-1][-1] if groups else None
            if last and not last.doc and not member.doc and (in_enum or last.access == member.access):
                groups[-1].append(member)
            else:
                groups.append([member])
        bullets = []
        for group in groups:
            head = ", ".join(f"`{self._qualified(each, not in_enum)}`" for each in group)
            if not in_enum and group[0].access:
                head += f" ({'each a ' if group[1:] else ''}`{self._notation.type(group[0].access.read)}`)"
            bullets.append(_bullet([head], group[0].doc))
        return bullets

    def _property(self, member: Member) -> str:
        assert member.access is not None
        read, written = self._notation.type(member.access.read), self._notation.type(member.access.written)
        note = " (read-only)" if written == "Never" else "" if written in (read, "Any") else f" (accepts `{written}`)"
        return _bullet([f"`{self._qualified(member, member.access.on_class)}: {read}`{note}"], member.doc)

    def _method(self, member: Member) -> str:
        name = self._qualified(member, member.has_decorator("staticmethod", "classmethod"))
        forms = self._signatures(member.definition)
        if member.is_hook:
            forms = [(parameters, returns.removesuffix(" -> Any")) for parameters, returns in forms]
        return _bullet([f"`{name}({', '.join(parameters)}){returns}`" for parameters, returns in forms], member.doc)

    def _operator(self, member: Member) -> Iterator[str]:
        known = _OPERATORS | (_OPERATORS_IF_DOCUMENTED if member.doc else {})
        pattern = known.get(member.name[2:-2]) if member.name.startswith("__") else None
        if pattern and member.definition.functions:
            notation, scope, heads = self._notation, member.definition.scope, []
            for form in _forms(member.definition):
                operands = [notation.type(annotated(each.annotation, scope)) for each in parameters_of(form)]
                operand = ", ".join(f"({each})" if " | " in each and " " in pattern else each for each in operands)
                heads.append(f"`{pattern.format(a=self._entry.name, b=operand)}{notation.returns(form, scope)}`")
            yield _bullet(heads, member.doc)

    def _spellings(self, members: list[Member], is_unitys: bool) -> Iterator[str]:
        groups: dict[str, list[str]] = {}
        for member in sorted(members, key=lambda each: each.name.lower()):
            same_as = member.same_as or "_"
            is_plain = same_as[0] == "_" or _letters(same_as) == _letters(member.name)
            is_forwarded = isinstance(member.definition.value, ast.Call)  # as `drag` is
            is_respelt = self._is_for_ports(member) or is_forwarded or (member.name.isupper() and is_plain)
            by_unity = is_respelt and not (is_unitys and (_is_unity_style(same_as) or not is_plain))
            text = f"`{member.name}`" if is_plain and by_unity else f"`{member.name}` (`{same_as}`)"
            groups.setdefault("Unity's spellings" if by_unity else "Other names", []).append(text)
        for title, names in sorted(groups.items()):
            yield f"**{title}:** {', '.join(names)}."
