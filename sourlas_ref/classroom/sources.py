"""Reading a student's code without running it.

A file or a notebook holds an answer among trials and prints. Its `essence` is the function with
the statements that it needs, and that is what is compared and flagged.
"""

import ast
import builtins
import io
import tokenize
import warnings
from collections.abc import Iterator, Sequence
from copy import deepcopy
from pathlib import Path
from typing import NamedTuple

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
INNER_SCOPES = (ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


class Version(NamedTuple):
    """One go at an exercise."""

    path: Path  # a file of its own, or a notebook
    source: str
    remark: str = ""  # on how the file was saved


def read_version(path: Path) -> Version:
    """The text, decoded as Python would, or else as the editors of Windows save it."""
    raw = path.read_bytes()
    remark = ""
    try:
        encoding, _ = tokenize.detect_encoding(io.BytesIO(raw).readline)
        text = raw.decode(encoding)
    except (SyntaxError, UnicodeDecodeError):
        marked = raw.startswith((b"\xff\xfe", b"\xfe\xff"))
        encoding = "utf-16" if marked else "cp1252"
        text = raw.decode(encoding, "replace")
        remark = (
            f"{path.name} was read as {encoding}. Save it as UTF-8, or Python itself may refuse it."
        )
    return Version(path, text.replace("\r\n", "\n").replace("\r", "\n"), remark)


def parse(source: str) -> list[ast.stmt] | None:
    """The statements, with one import for each name. None if it is not Python."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            body = ast.parse(source).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    statements: list[ast.stmt] = []
    for statement in body:
        if not isinstance(statement, IMPORTS):
            statements.append(statement)
            continue
        for alias in statement.names:
            single = deepcopy(statement)
            single.names = [alias]
            statements.append(single)
    return statements


def root_of(node: ast.AST) -> str:
    """The name that `table[0].append` starts with, or nothing."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def outer_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """Like `ast.walk`, but not into functions, classes or comprehensions."""
    yield node
    if not isinstance(node, DEFINITIONS + INNER_SCOPES):
        for child in ast.iter_child_nodes(node):
            yield from outer_nodes(child)


def name_bound(node: ast.AST) -> str:
    if isinstance(node, DEFINITIONS):
        return node.name
    if isinstance(node, ast.arg):
        return node.arg
    if isinstance(node, ast.alias):
        return node.asname or node.name.partition(".")[0]
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        return node.id
    return ""


def binds(statement: ast.stmt) -> set[str]:
    return {name_bound(node) for node in outer_nodes(statement)} - {""}


def alters(statement: ast.stmt) -> set[str]:
    """The names whose value it may change in place, as `table[0] = 1` and `table.append(1)` do."""
    names = set()
    for node in outer_nodes(statement):
        if isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store):
            names.add(root_of(node))
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            names.add(root_of(node.value.func))
    return names


def reads(statement: ast.stmt) -> set[str]:
    """The names that it takes from outside itself."""
    nodes = list(ast.walk(statement))
    names = {node.id for node in nodes if isinstance(node, ast.Name)}
    inner = set(nodes) - set(outer_nodes(statement))
    own = {name_bound(node) for node in inner}
    for node in nodes:
        if isinstance(node, ast.Global):
            own -= set(node.names)
    if isinstance(statement, ast.AugAssign):
        return names - own
    loaded = {node.id for node in nodes if isinstance(node, ast.Name) and not name_bound(node)}
    return loaded - own


def makers_of(name: str, statements: list[ast.stmt], end: int) -> list[int]:
    """The positions of the statements that give the name the value it has at `end`.

    If none comes before `end`, it is the first one after: a notebook's cells run in any order.
    """
    changes: list[int] = []
    for position in reversed(range(end)):
        statement = statements[position]
        if name not in binds(statement):
            if name in alters(statement):
                changes.append(position)
        elif isinstance(statement, DEFINITIONS + IMPORTS):
            return [position]
        elif name in reads(statement):
            changes.append(position)
        else:
            return [position, *changes]
    if changes and any(name in binds(statements[position]) for position in changes):
        return changes
    later = [p for p in range(end, len(statements)) if name in binds(statements[p])]
    return [] if hasattr(builtins, name) else later[:1]


def essence(
    statements: list[ast.stmt], names: Sequence[str], end: int | None = None
) -> list[ast.stmt]:
    """The statements that the names need, in their order.

    >>> statements = parse("from math import exp, prod\\nx = 1\\nprint(x)\\nf = lambda v: prod(v)")
    >>> [ast.unparse(statement) for statement in essence(statements, ["f"])]
    ['from math import prod', 'f = lambda v: prod(v)']
    """
    end = len(statements) if end is None else end
    kept = {
        position
        for position, statement in enumerate(statements[:end])
        if isinstance(statement, ast.ImportFrom) and statement.names[0].name == "*"
    }
    wanted = list(names)
    for name in wanted:  # which grows
        for position in makers_of(name, statements, end):
            kept.add(position)
            wanted += sorted(reads(statements[position]) - set(wanted))
    return [statements[position] for position in sorted(kept)]


def essence_of(source: str, function: str) -> list[ast.stmt]:
    return essence(parse(source) or [], [function])


def is_remark(node: ast.AST) -> bool:
    """A docstring, or any other constant on a line of its own."""
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def outline(source: str, function: str) -> tuple[str, ...]:
    """The answer's syntax without comments, annotations or imports, and with its names numbered.

    >>> outline("def f(x):\\n  return -x  # minus", "f") == outline("def f(y: int): return -y", "f")
    True
    """
    statements = [s for s in essence_of(source, function) if not isinstance(s, IMPORTS)]
    nodes = [node for statement in statements for node in ast.walk(statement)]
    own = {name_bound(node) for node in nodes if not isinstance(node, ast.alias)}
    numbers: dict[str, str] = {}

    def words(part: object) -> Iterator[str]:
        if isinstance(part, list):
            for entry in part:
                yield from words(entry)
            yield "end"
        elif isinstance(part, ast.Constant):
            yield repr(part.value)
        elif isinstance(part, str):
            yield numbers.setdefault(part, f"#{len(numbers)}") if part in own else part
        elif isinstance(part, ast.AST) and not is_remark(part):
            if isinstance(part, (*IMPORTS, ast.expr_context)):
                return
            yield type(part).__name__
            for field, child in ast.iter_fields(part):
                if field not in ("annotation", "returns", "type_params"):
                    yield from words(child)

    return tuple(words(statements)) if statements else ()


def constant(source: str, name: str) -> object:
    """The literal that the source gives to the name, or None."""
    for statement in reversed(parse(source) or []):
        if isinstance(statement, ast.Assign) and name in binds(statement):
            value = statement.value
            return value.value if isinstance(value, ast.Constant) else None
    return None
