"""Single-fault mutants of a module, made in memory by changing one node of its syntax tree."""

import ast
import inspect
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from types import ModuleType

KINDS = ("comparison", "arithmetic", "constant", "condition")
ORDERINGS = {"<": ast.Lt, "<=": ast.LtE, ">": ast.Gt, ">=": ast.GtE, "==": ast.Eq, "!=": ast.NotEq}
FAMILIES = [
    ORDERINGS,
    {"is": ast.Is, "is not": ast.IsNot},
    {"in": ast.In, "not in": ast.NotIn},
    {"+": ast.Add, "-": ast.Sub, "*": ast.Mult, "//": ast.FloorDiv},
    {"and": ast.And, "or": ast.Or},
]


@dataclass(frozen=True)
class Mutant:
    module: str
    number: int  # its place among the slips of its module
    line: int
    kind: str
    change: str
    statement: range  # the lines of the statement that holds the fault


def mutants(module: str) -> list[Mutant]:
    """Every mutant of the module's functions."""
    return [
        Mutant(module, number, node.lineno, kind, change, range(at.lineno, at.end_lineno + 1))
        for number, (at, node, kind, change, *_) in enumerate(_slips(module))
    ]


def build(module: str, number: int | None = None) -> ModuleType:
    """A private copy of the module, with slip `number` in it if one is given."""
    if number is None:
        return _run(module)
    _, node, _, _, field, wrong = _slips(module)[number]
    right = getattr(node, field)
    setattr(node, field, wrong)
    try:
        return _run(module)
    finally:
        setattr(node, field, right)


def _run(module: str) -> ModuleType:
    copy = ModuleType(f"copy_of_{module}")
    exec(compile(_tree(module), copy.__name__, "exec"), vars(copy))
    return copy


@cache
def _tree(module: str) -> ast.Module:
    return ast.parse(inspect.getsource(import_module(module)))


@cache
def _slips(module: str) -> list[tuple]:
    return [(at, node, *slip) for at, node in _nodes(_tree(module)) for slip in _changes(node)]


def _nodes(node: ast.AST, at: ast.stmt | None = None, inside: bool = False) -> Iterator[tuple]:
    """Each node in the body of a function, with the innermost statement that holds it."""
    at = node if isinstance(node, ast.stmt) else at
    if inside:
        yield at, node
    for child in ast.iter_child_nodes(node):
        in_body = isinstance(node, ast.FunctionDef) and child in node.body
        yield from _nodes(child, at, inside or in_body)


def _changes(node: ast.AST) -> Iterator[tuple[str, str, str, object]]:
    """The slips possible at a node: kind, description, the field to change and its new value."""
    if isinstance(node, ast.Compare):
        for i, right in enumerate(node.ops):
            for change, wrong in _swaps(right):
                yield "comparison", change, "ops", [*node.ops[:i], wrong, *node.ops[i + 1 :]]
    elif isinstance(node, ast.BinOp | ast.AugAssign | ast.BoolOp):
        kind = "condition" if isinstance(node, ast.BoolOp) else "arithmetic"
        for change, wrong in _swaps(node.op):
            yield kind, change, "op", wrong
    elif isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        value = node.value
        for wrong in [not value] if isinstance(value, bool) else [value + 1, value - 1]:
            yield "constant", f"{value} to {wrong}", "value", wrong
    elif isinstance(node, ast.If | ast.IfExp | ast.While):
        for change, wrong in {
            "negated": ast.UnaryOp(ast.Not(), node.test),
            "always true": ast.Constant(True),
            "always false": ast.Constant(False),
        }.items():
            yield "condition", change, "test", ast.copy_location(wrong, node.test)


def _swaps(right: ast.AST) -> Iterator[tuple[str, ast.AST]]:
    for family in FAMILIES:
        for old, kind in family.items():
            if isinstance(right, kind):
                yield from ((f"{old} to {new}", op()) for new, op in family.items() if new != old)
