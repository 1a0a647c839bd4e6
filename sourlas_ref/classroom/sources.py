"""Analyse a student's source code without running it.

A file or a notebook holds an answer among experiments and prints. The answer's program slice is
its function, together with the top-level statements that the function depends on.
"""

import ast
import builtins
import io
import re
import tokenize
import warnings
from collections.abc import Iterator, Sequence
from copy import copy
from pathlib import Path
from textwrap import dedent
from typing import NamedTuple

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
INNER_SCOPES = (ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
PROMPT = re.compile(r"^(>>>|\.\.\.) ?", re.MULTILINE)  # in text that was copied from a console
# A line that is not Python, but a command to IPython, such as `%time f()` or `files = !ls`
MAGIC = re.compile(r"^([ \t]*)(?:(?:\w+ *= *)?[%!?].*|[\w.]+\?+)$", re.MULTILINE)
# A top-level statement begins on a line that does not continue an `if` or a `try`, and has no
# indent beyond one stray space.
BLOCK_START = re.compile(r"\n ?(?=[^\s#])(?!(?:else|elif|except|finally)\b)")
# This limits the blocks in one statement, such as a long string, and the blocks that are left out.
MAX_BLOCKS = 100


class Version(NamedTuple):
    """One version of a student's answer to an exercise."""

    path: Path  # the file or notebook that it came from
    source: str
    remark: str = ""  # a warning about the file's encoding, if it needs one


def read_version(path: Path) -> Version:
    """Read a file in the encoding that Python would use, or else as UTF-16 or cp1252."""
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
    """Return the top-level statements, or None if there is a syntax error.

    An import of several names is split into one statement for each.
    """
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
            single = copy(statement)
            single.names = [alias]
            statements.append(single)
    return statements


def parse_cell(text: str) -> list[ast.stmt] | None:
    """Return the statements of a cell without IPython's commands, or None if it would not run."""
    return parse(text) or parse(dedent(MAGIC.sub(r"\1pass", text)))


def valid_statements(source: str) -> list[ast.stmt]:
    """Return the top-level statements that are valid Python, from a source that has others too.

    The source is cut into blocks at its unindented lines. Each statement is the shortest run of
    blocks that can be parsed, and a block that begins no such run is left out.

    >>> list(map(ast.unparse, valid_statements("pip install\\nprint((\\n>>> x = 1")))
    ['x = 1']
    """
    blocks = BLOCK_START.split(PROMPT.sub("", dedent(source)))
    statements: list[ast.stmt] = []
    left_out = 0
    while blocks and left_out < MAX_BLOCKS:
        text = ""
        for length, block in enumerate(blocks[:MAX_BLOCKS], 1):
            text += block + "\n"
            if parsed := parse_cell(text):
                statements += parsed
                del blocks[:length]
                break
        else:
            del blocks[0]
            left_out += 1
    return statements


def root_of(node: ast.AST) -> str:
    """Return the name that an expression such as `table[0].append` starts with, or ""."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def outer_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """Yield the node and its descendants, without entering functions, classes or comprehensions."""
    yield node
    if not isinstance(node, DEFINITIONS + INNER_SCOPES):
        for child in ast.iter_child_nodes(node):
            yield from outer_nodes(child)


def name_bound(node: ast.AST) -> str:
    """Return the name that this one node defines, imports or assigns, or ""."""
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
    """Return the global names that the statement defines, imports or assigns."""
    return {name_bound(node) for node in outer_nodes(statement)} - {""}


def alters(statement: ast.stmt) -> set[str]:
    """Return the names whose values the statement may change in place, as `table[0] = 1` does."""
    names = set()
    for node in outer_nodes(statement):
        if isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store):
            names.add(root_of(node))
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            names.add(root_of(node.value.func))
    return names


def reads(statement: ast.stmt) -> set[str]:
    """Return the names that the statement uses but does not define locally."""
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


def definitions_of(name: str, statements: list[ast.stmt], end: int) -> list[int]:
    """Return the indices of the statements that determine a name's value before statement `end`.

    If there are none before `end`, use the first definition after it, because the cells of a
    notebook can be run in any order.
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


def program_slice(
    statements: list[ast.stmt], names: Sequence[str], end: int | None = None
) -> list[ast.stmt]:
    """Return the statements that determine the values of these names just before statement `end`.

    >>> statements = parse("from math import exp, prod\\nx = 1\\nprint(x)\\nf = lambda v: prod(v)")
    >>> [ast.unparse(statement) for statement in program_slice(statements, ["f"])]
    ['from math import prod', 'f = lambda v: prod(v)']
    """
    end = len(statements) if end is None else end
    kept = {
        position
        for position, statement in enumerate(statements[:end])
        if isinstance(statement, ast.ImportFrom) and statement.names[0].name == "*"
    }
    wanted = list(names)
    for name in wanted:  # The loop appends to this list.
        for position in definitions_of(name, statements, end):
            kept.add(position)
            wanted += sorted(reads(statements[position]) - set(wanted))
    return [statements[position] for position in sorted(kept)]


def slice_of(source: str, function: str) -> list[ast.stmt]:
    """Return the statements of the source that the named function depends on."""
    return program_slice(parse(source) or [], [function])


def is_docstring(node: ast.AST) -> bool:
    """Return whether the node is a docstring, or any other constant on a line of its own."""
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def outline(source: str, function: str) -> tuple[str, ...]:
    """Return an answer's syntax tree as a sequence of words, for comparison with another's.

    Comments, annotations and imports are left out, and the student's names are replaced by numbers.

    >>> outline("def f(x):\\n  return -x  # minus", "f") == outline("def f(y: int): return -y", "f")
    True
    """
    statements = [s for s in slice_of(source, function) if not isinstance(s, IMPORTS)]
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
        elif isinstance(part, ast.AST) and not is_docstring(part):
            if isinstance(part, (*IMPORTS, ast.expr_context)):
                return
            yield type(part).__name__
            for field, child in ast.iter_fields(part):
                if field not in ("annotation", "returns", "type_params"):
                    yield from words(child)

    return tuple(words(statements)) if statements else ()


def constant(source: str, name: str) -> object:
    """Return the constant that the source assigns to the name, or None."""
    for statement in reversed(parse(source) or []):
        if isinstance(statement, ast.Assign) and name in binds(statement):
            value = statement.value
            return value.value if isinstance(value, ast.Constant) else None
    return None
