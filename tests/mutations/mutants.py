"""The small changes that can be made to the functions of a file."""

import ast
from copy import deepcopy

_SWAPS = {
    ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult, ast.Mod: ast.FloorDiv, ast.Pow: ast.Mult, ast.LShift: ast.RShift,
    ast.RShift: ast.LShift, ast.And: ast.Or, ast.Or: ast.And, ast.Lt: ast.LtE, ast.LtE: ast.Lt,
    ast.Gt: ast.GtE, ast.GtE: ast.Gt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq, ast.Is: ast.IsNot,
    ast.IsNot: ast.Is, ast.In: ast.NotIn, ast.NotIn: ast.In,
}  # fmt: skip
_NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "reversed": "iter"}


def variants(node):
    """What may stand in the place of this node."""

    def changed(**fields):
        return ast.copy_location(type(node)(**{**dict(ast.iter_fields(node)), **fields}), node)

    match node:
        case ast.BinOp(op=ast.MatMult()):
            yield changed(left=node.right, right=node.left)
        case ast.BinOp() | ast.BoolOp() | ast.AugAssign() if type(node.op) in _SWAPS:
            yield changed(op=_SWAPS[type(node.op)]())
        case ast.Compare(ops=[op]):
            yield changed(ops=[_SWAPS[type(op)]()])
            if isinstance(op, ast.Lt | ast.LtE | ast.Gt | ast.GtE):
                yield changed(left=node.comparators[0], comparators=[node.left])
        case ast.UnaryOp(op=ast.USub() | ast.Not()):
            yield node.operand
        case ast.Constant(value=bool()):
            yield changed(value=not node.value)
        case ast.Constant(value=int()):
            yield changed(value=node.value + 1)
        case ast.Name(id=name, ctx=ast.Load()) if name in _NAMES:
            yield changed(id=_NAMES[name])
        case ast.IfExp():
            yield changed(body=node.orelse, orelse=node.body)
        case ast.Call(args=[first, second]) if not isinstance(first, ast.Starred):
            yield changed(args=[second, first])


def sites(source, lines):
    """(the node's place in a walk, the number of its variant), for nodes on these lines."""
    return [
        (place, k)
        for place, node in enumerate(ast.walk(ast.parse(source)))
        if getattr(node, "lineno", None) in lines
        for k, _ in enumerate(variants(node))
    ]


def mutated(source, site):
    """The changed tree, the line of the change, and the change in words."""
    tree = ast.parse(source)
    old = list(ast.walk(tree))[site[0]]
    new = list(variants(old))[site[1]]

    class Replacing(ast.NodeTransformer):
        def visit(self, node):
            return deepcopy(new) if node is old else self.generic_visit(node)

    return Replacing().visit(tree), old.lineno, f"{ast.unparse(old)}  ->  {ast.unparse(new)}"
