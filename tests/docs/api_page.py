"""Write docs/api.md from the source: `python3 tests/docs/api_page.py`.

The source is parsed and never imported, so the page is the same on every Python and system.
"""

import ast
import re
from functools import cache
from pathlib import Path
from textwrap import fill

ROOT = Path(__file__).resolve().parents[2]
WIDTH = 100
WHOLE_WORDS = {"break_long_words": False, "break_on_hyphens": False}
INTRODUCTION = """\
# API reference

These are all the public names: those in a module's `__all__`. The reference comes first, in its
reading order, and then the tools. Each name links to its source. For a function's arguments, result
and example, follow the link or use `help(name)`. The [glossary](glossary.md) explains the terms.

This page is generated from the source by `python3 tests/docs/api_page.py`. Do not edit it.
"""
FOLDERS = (
    "theory extensions fast formats pipeline crosscheck experiments pictures classroom cli".split()
)
TWIN = "has faster versions of these functions, with the same arguments and results"
ALIAS = "also has these names, which are described elsewhere on this page"
GIVEN = "sourlas_ref.classroom.given"


@cache
def parse(path):
    """Return the lines of a source file, and its syntax tree."""
    text = path.read_text("utf-8")
    return text.split("\n"), ast.parse(text)


def source_of(path, node):
    """Return an expression as it is written, on one line."""
    lines, _ = parse(path)
    rows = [line.encode() for line in lines[node.lineno - 1 : node.end_lineno]]
    rows[-1] = rows[-1][: node.end_col_offset]
    rows[0] = rows[0][node.col_offset :]
    text = " ".join(row.decode().strip() for row in rows)
    return re.sub(r"(?<=[(\[{]) |,? (?=[)\]}])", "", text)


def name_defined_by(node):
    """Return the name that a statement defines, or None."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return node.name
    if isinstance(node, ast.Assign):
        return getattr(node.targets[0], "id", None)
    if isinstance(node, ast.AnnAssign):
        return getattr(node.target, "id", None)
    return None


def imported_file(path, node):
    """Return the file that a relative import reads."""
    target = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
    return target / "__init__.py" if target.is_dir() else target.with_suffix(".py")


def definition(path, name):
    """Follow imports and plain aliases, and return a name's file and statement, or None."""
    for node in reversed(parse(path)[1].body):
        if name_defined_by(node) == name:
            value = getattr(node, "value", None)
            original = isinstance(value, ast.Name) and definition(path, value.id)
            return original or (path, node)
        if isinstance(node, ast.ImportFrom) and node.level:
            for alias in node.names:
                if (alias.asname or alias.name) == name:
                    return definition(imported_file(path, node), alias.name)
    return None


def parameter(path, name, annotation, default):
    """Return `name: annotation = default`, without the parts that are None."""
    if annotation:
        name += f": {source_of(path, annotation)}"
    if default:
        name += f" = {source_of(path, default)}"
    return name


def parameters(path, function):
    """Return the parameters of a function, with its `/` and `*` markers."""
    given = function.args
    positional = given.posonlyargs + given.args
    defaults = [None] * (len(positional) - len(given.defaults)) + given.defaults
    found = []
    for one, default in zip(positional, defaults, strict=True):
        found.append(parameter(path, one.arg, one.annotation, default))
    if given.posonlyargs:
        found.insert(len(given.posonlyargs), "/")
    if given.vararg:
        found.append(parameter(path, f"*{given.vararg.arg}", given.vararg.annotation, None))
    elif given.kwonlyargs:
        found.append("*")
    for one, default in zip(given.kwonlyargs, given.kw_defaults, strict=True):
        found.append(parameter(path, one.arg, one.annotation, default))
    if given.kwarg:
        found.append(parameter(path, f"**{given.kwarg.arg}", given.kwarg.annotation, None))
    return found


def class_parameters(path, record):
    """Return the parameters of a class's `__init__`, or else its fields, inherited ones first."""
    found = []
    for base in record.bases:
        inherited = isinstance(base, ast.Name) and definition(path, base.id)
        if inherited:
            found += class_parameters(*inherited)
    for node in record.body:
        if name_defined_by(node) == "__init__":
            return parameters(path, node)[1:]
        if isinstance(node, ast.AnnAssign):
            found.append(parameter(path, node.target.id, node.annotation, node.value))
    return found


def signature(name, path, node):
    """Return the signature of a function or class, or the assignment of a type or constant."""
    if isinstance(node, ast.FunctionDef):
        opening = f"def {name}("
        listed = parameters(path, node)
        closing = f") -> {source_of(path, node.returns)}" if node.returns else ")"
    elif isinstance(node, ast.ClassDef):
        opening = f"class {name}("
        listed = class_parameters(path, node)
        closing = ")"
    else:
        return f"{name} = {source_of(path, node.value)}"
    line = opening + ", ".join(listed) + closing
    if len(line) <= WIDTH:
        return line
    unbreakable = ", ".join(item.replace(" ", "\0") for item in listed)
    body = fill(unbreakable, WIDTH, initial_indent="    ", subsequent_indent="    ", **WHOLE_WORDS)
    return "\n".join([opening, body.replace("\0", " "), closing])


def summary(path, node):
    """Return a docstring's first paragraph, as Markdown.

    An assignment is described by the string under it, or else by a comment beside or above it.
    """
    lines, module = parse(path)
    if isinstance(node, ast.Assign | ast.AnnAssign):
        under = ast.Module(module.body[module.body.index(node) + 1 :], [])
        beside = lines[node.end_lineno - 1].partition("  # ")[2]
        above = re.search(r"(^#.*\n)*\Z", "\n".join([*lines[: node.lineno - 1], ""]), re.MULTILINE)
        text = ast.get_docstring(under) or beside or above[0].replace("# ", "")
    else:
        text = ast.get_docstring(node) or ""
    parts = " ".join(text.split("\n\n")[0].split()).split("`")
    # Outside backticks, the stars and underscores of a formula must not become emphasis.
    parts[::2] = [re.sub(r"[*<\[]|(?<!\w)_", r"\\\g<0>", part) for part in parts[::2]]
    return "`".join(parts)


def public_modules(root):
    """Return the dotted name, file and `__all__` of each module that has public names."""
    found = []
    for path in (root / "sourlas_ref").rglob("*.py"):
        if "__all__" in path.read_text("utf-8"):
            dotted = ".".join(path.relative_to(root).with_suffix("").parts)
            for node in parse(path)[1].body:
                if name_defined_by(node) == "__all__" and node.value.elts:
                    names = ast.literal_eval(node.value)
                    found.append((dotted.removesuffix(".__init__"), path, names))
    return sorted(found)


def place_in_reading_order(path):
    """Return a key that sorts the reference's files: steps, appendices, and then the others."""
    opening = ast.get_docstring(parse(path)[1]) or ""
    if step := re.match(r"Step (\d+)\.", opening):
        return 0, int(step[1])
    if appendix := re.match(r"Appendix (\w)\.", opening):
        return 1, appendix[1]
    return 2, path.name


def link(root, name, path):
    return f"[`{name}`](../{path.relative_to(root).as_posix()})"


def entry(root, name, path, node):
    """Return a name's link, summary and signature."""
    heading = f"**{link(root, name, path)}**: {summary(path, node)}".rstrip()
    return f"{heading}\n\n```python\n{signature(name, path, node)}\n```\n"


def sentence(opening, items):
    """Return a wrapped sentence that ends with a list."""
    return fill(f"{opening}: {', '.join(items)}.", WIDTH, **WHOLE_WORDS) + "\n"


def reference_sections(root, modules):
    """Yield the dotted name, file and paragraphs of each file of the reference with public names.

    A name is described under the file that defines it.
    """
    package = root / "sourlas_ref"
    files = {}
    at_the_top = []
    for dotted, module, names in modules:
        if module.parent == package:
            for name in names:
                path, node = definition(module, name)
                files.setdefault(path, {})[name] = node
            at_the_top += names if dotted == "sourlas_ref" else []
    for path in sorted(files, key=place_in_reading_order):
        nodes = dict(sorted(files[path].items(), key=lambda item: item[1].lineno))
        paragraphs = []
        for home, at_top in ("sourlas_ref", True), (f"sourlas_ref.{path.stem}", False):
            if names := [f"`{name}`" for name in nodes if (name in at_the_top) == at_top]:
                paragraphs.append(sentence(f"Import from `{home}`", names))
        paragraphs += [entry(root, name, path, node) for name, node in nodes.items()]
        yield f"sourlas_ref.{path.stem}", path, paragraphs


def tool_paragraphs(root, dotted, module, names, reference_names):
    """Return the paragraphs on a folder of tools. Aliases and faster twins get one sentence."""
    paragraphs, twins, aliases = [], [], []
    for name in names:
        path, node = definition(module, name)
        original = name_defined_by(node)
        if original != name and original in names:
            aliases.append(f"`{name}` (the same as `{original}`)")
        elif path.parent == root / "sourlas_ref":
            aliases.append(link(root, name, path))
        elif dotted == "sourlas_ref.fast" and name in reference_names:
            twins.append(link(root, name, path))
        else:
            paragraphs.append(entry(root, name, path, node))
    for words, listed in (TWIN, twins), (ALIAS, aliases):
        if listed:
            paragraphs.append(sentence(f"`{dotted}` {words}", listed))
    return paragraphs


def tool_sections(root, modules):
    """Yield the dotted name, file and paragraphs of each folder, in the order of their imports."""
    tools = [found for found in modules if found[1].parent != root / "sourlas_ref"]
    reference_names = {name for found in modules if found not in tools for name in found[2]}
    for dotted, module, names in sorted(tools, key=lambda one: FOLDERS.index(one[1].parent.name)):
        if dotted == GIVEN:
            opening = f"Students' files import these from {link(root, 'given.py', module)}"
            yield dotted, module, [sentence(opening, [f"`{name}`" for name in names])]
        else:
            yield dotted, module, tool_paragraphs(root, dotted, module, names, reference_names)


def render(root=ROOT):
    """Return the text of the page."""
    modules = public_modules(root)
    contents = ["| module | what it holds |", "|---|---|"]
    sections = []
    for dotted, path, paragraphs in (
        *reference_sections(root, modules),
        *tool_sections(root, modules),
    ):
        about = summary(path, parse(path)[1]).replace("|", "\\|")
        about = re.sub(r" Next: `\w+`\.", "", about)
        contents.append(f"| [`{dotted}`](#{dotted.replace('.', '')}) | {about} |")
        sections += [f"## {dotted}\n", *paragraphs]
    return "\n".join([INTRODUCTION, *contents, "", *sections])


if __name__ == "__main__":
    (ROOT / "docs" / "api.md").write_text(render(), "utf-8", newline="\n")
