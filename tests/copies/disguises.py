"""Change an answer as somebody would who wants to hide a copy, and keep it right."""

import ast
import itertools

from dspcourse.grading.notebook import syntax


def _names(node):
    return {n.id for n in ast.walk(node) if isinstance(n, ast.Name)}


def _blocks(tree):
    return [n.body for n in ast.walk(tree) if isinstance(n, ast.FunctionDef | ast.For | ast.While)]


def renamed(source):
    """Every variable and argument gets another name, and the layout and comments change."""
    tree = ast.parse(source)
    imported = {a.name for n in ast.walk(tree) for a in getattr(n, "names", [])}
    old = sorted(syntax.bound(source) - imported - {tree.body[-1].name})
    new = {name: f"item_{number}" for number, name in enumerate(old)}
    for node in ast.walk(tree):
        for field in {ast.Name: ["id"], ast.arg: ["arg"], ast.FunctionDef: ["name"]}.get(
            type(node), []
        ):
            setattr(node, field, new.get(getattr(node, field), getattr(node, field)))
    tree.body[-1].body.insert(0, ast.Expr(ast.Constant("My own work.")))
    return "\n\n".join(
        f"{line}  # step {n}" for n, line in enumerate(ast.unparse(tree).split("\n"))
    )


def reordered(source):
    """Neighbouring statements change places wherever neither depends on the other."""

    def written(statement):
        nodes = [*ast.walk(statement)]
        stored = [n for n in nodes if isinstance(getattr(n, "ctx", None), ast.Store)]
        calls = [n for n in nodes if isinstance(n, ast.Expr)]
        return set().union(*map(_names, stored + calls))

    tree = ast.parse(source)
    fixed = ast.Return | ast.Break | ast.FunctionDef | ast.Import | ast.ImportFrom
    for block in _blocks(tree):
        place = 0
        while place + 1 < len(block):
            a, b = block[place : place + 2]
            is_fixed = any(isinstance(n, fixed) for s in (a, b) for n in ast.walk(s))
            if not (is_fixed or written(a) & _names(b) or written(b) & _names(a)):
                block[place : place + 2] = b, a
                place += 1
            place += 1
    return ast.unparse(tree)


def looped(source):
    """The outermost comprehension of each statement becomes a loop."""
    tree, numbers = ast.parse(source), itertools.count()
    for block in _blocks(tree):
        for statement in [s for s in block if isinstance(s, ast.Assign | ast.Return | ast.Expr)]:
            found = [
                n for n in ast.walk(statement) if isinstance(n, ast.ListComp | ast.GeneratorExp)
            ]
            for node in found[:1]:
                name, (over,) = f"collected_{next(numbers)}", node.generators
                target, items, item = map(ast.unparse, (over.target, over.iter, node.elt))
                loop = f"{name} = []\nfor {target} in {items}:\n    {name}.append({item})"
                place = block.index(statement)
                block[place:place] = ast.parse(loop).body
                node.__class__, node.id, node.ctx = ast.Name, name, ast.Load()
    return ast.unparse(tree)


def extracted(source):
    """The longest expression that is assigned or returned moves to a helper function."""
    tree = ast.parse(source)
    main, kinds = tree.body[-1], ast.Assign | ast.AugAssign | ast.Return
    statement = max(
        (n for n in ast.walk(main) if isinstance(n, kinds)), key=lambda n: len(ast.unparse(n.value))
    )
    value = ast.unparse(statement.value)
    inner = syntax.bound(value)
    arguments = ", ".join(sorted(_names(statement.value) & syntax.bound(ast.unparse(main)) - inner))
    statement.value = ast.parse(f"{main.name}_part({arguments})").body[0].value
    return f"def {main.name}_part({arguments}):\n    return {value}\n\n{ast.unparse(tree)}"


def everything(source):
    return renamed(extracted(looped(reordered(source))))
