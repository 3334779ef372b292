"""Turn tokens into a tree, and the tree into LaTeX that shows how the text was read."""

from __future__ import annotations

from typing import NamedTuple

from dspcourse.practice import latex
from dspcourse.practice.reading.tokens import FUNCTIONS, Token, Unreadable, tokenize

MAX_DEPTH = 20
CLOSING = {"(": ")", "[": "]", "{": "}"}
SYMBOLS = ("pi", "e", "j", "z", "s", "omega")


class Node(NamedTuple):
    """An operator or a function with its operands; or, with none, a number or a symbol."""

    text: str
    operands: tuple[Node, ...] = ()


def parse(text: str) -> Node:
    r"""Read one normalized expression.

    >>> print(as_latex(parse("2e^(j pi/3)")))
    2\,e^{\frac{j\,\pi}{3}}
    """
    parser = _Parser(tokenize(text))
    tree = parser.expression()
    if parser.next.text:
        extra = parser.next.text
        known = extra in CLOSING.values()
        raise Unreadable(
            f'"{extra}" closes no bracket.' if known else f'"{extra}" is out of place.'
        )
    return tree


class _Parser:
    """Recursive descent: each method reads what binds more tightly than the one above it."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens, self.at, self.depth = [*tokens, Token("", False)], 0, 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self, *texts: str) -> str:
        if self.next.text not in texts:
            return ""
        self.at += 1
        return self.tokens[self.at - 1].text

    def factor_follows(self) -> bool:
        return self.next.is_number or self.next.text in (*SYMBOLS, *FUNCTIONS, *CLOSING, "frac")

    def expression(self) -> Node:
        tree = self.sum()
        return Node("∠", (tree, self.sum())) if self.take("∠") else tree

    def sum(self) -> Node:
        sign = self.take("+", "-")
        tree = Node("neg", (self.product(),)) if sign == "-" else self.product()
        while operator := self.take("+", "-"):
            tree = Node(operator, (tree, self.product()))
        return tree

    def product(self) -> Node:
        tree, divided = self.power(), False
        while True:
            if operator := self.take("*", "/"):
                tree, divided = Node(operator, (tree, self.power())), operator == "/"
            elif self.factor_follows():
                self.check_missing_operator(divided)
                tree, divided = Node("*", (tree, self.power())), False
            else:
                return tree

    def check_missing_operator(self, divided: bool) -> None:
        """A product may leave out its *, as in 2j, j2 and 1/2 z^-1, where the meaning is clear."""
        last, following = self.tokens[self.at - 1], self.next
        if following.is_number and last.text not in ("j", *CLOSING.values()):
            raise Unreadable(f"An operator is missing between {last.text} and {following.text}.")
        clear = last.is_number and following.spaced and following.text in ("z", "s", "e", "j")
        if divided and not clear:
            raise Unreadable("a/bc can mean (a/b)c or a/(bc). Add brackets to say which.")

    def power(self) -> Node:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise Unreadable(f"Brackets, signs and powers can go at most {MAX_DEPTH} deep.")
        if sign := self.take("+", "-"):
            tree = Node("neg", (self.power(),)) if sign == "-" else self.power()
        else:
            tree = self.atom()
            if self.take("^"):
                tree = Node("^", (tree, self.exponent() if tree.text == "e" else self.power()))
            if self.take("°"):
                tree = Node("°", (tree,))
        self.depth -= 1
        return tree

    def exponent(self) -> Node:
        """In e^-j2w, all that is written without a space or an operator is the exponent."""
        if self.next.text in CLOSING:
            return self.power()
        tree = self.power()
        while self.factor_follows() and not self.next.spaced and self.next.text not in CLOSING:
            self.check_missing_operator(divided=False)
            tree = Node("*", (tree, self.power()))
        divided = self.next.text == "/" and self.tokens[self.at + 1].is_number
        if divided or self.factor_follows():
            raise Unreadable("It is unclear where the exponent ends. Write it as in e^(j pi/3).")
        return tree

    def atom(self) -> Node:
        if self.next.is_number or self.next.text in SYMBOLS:
            return Node(self.take(self.next.text))
        if self.take("frac"):
            return Node("/", (self.bracketed("frac"), self.bracketed("frac")))
        if name := self.take(*FUNCTIONS):
            if name == "sqrt" and self.next.is_number:
                root = Node(name, (self.atom(),))
                if self.factor_follows() and not self.next.spaced:
                    raise Unreadable("It is unclear where the root ends. Write it as in sqrt(3)j.")
                return root
            return Node(name, (self.bracketed(name),))
        if self.next.text in CLOSING:
            return self.bracketed("")
        where = f'before "{self.next.text}"' if self.next.text else "at the end"
        raise Unreadable(f"A number is missing {where}.")

    def bracketed(self, function: str) -> Node:
        if not (opening := self.take(*CLOSING)):
            raise Unreadable(f"Put brackets round what {function} applies to.")
        tree = self.expression()
        if not self.take(CLOSING[opening]):
            raise Unreadable(f'A closing "{CLOSING[opening]}" is missing.')
        return tree


def as_latex(tree: Node) -> str:
    if not tree.operands:
        if tree.text in SYMBOLS:
            return f"\\{tree.text}" if len(tree.text) > 1 else tree.text
        digits, _, exponent = tree.text.partition("e")
        return rf"{digits} \times 10^{{{int(exponent)}}}" if exponent else digits
    a, b = as_latex(tree.operands[0]), as_latex(tree.operands[-1]) if tree.operands[1:] else ""
    match tree.text:
        case "+":
            return f"{a} + {latex.brackets(b) if b.startswith('-') else b}"
        case "-":
            return f"{a} - {latex.factor(b)}"
        case "neg":
            return f"-{latex.factor(a)}"
        case "*":
            dot = r" \cdot " if b[0] in "0123456789." or b.startswith(r"\frac") else r"\,"
            return f"{latex.factor(a)}{dot}{latex.factor(b)}"
        case "/":
            return rf"\frac{{{a}}}{{{b}}}"
        case "^":
            return latex.power(a, b)
        case "°":
            return latex.power(a, r"\circ")
        case "∠":
            return rf"{latex.factor(a)} \angle {latex.factor(b)}"
        case "sqrt":
            return rf"\sqrt{{{a}}}"
    return rf"\operatorname{{{tree.text}}}{latex.brackets(a)}"
