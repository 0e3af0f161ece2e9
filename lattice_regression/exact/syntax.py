"""The grammar of exact expressions: text in, a tree out. Nothing is evaluated here."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.numbers import MAX_DIGITS, log2, parse_rational

MAX_DEPTH = 50
MAX_TOKENS = 500

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[A-Za-z_][A-Za-z_0-9.]*|\*\*|\S")


@dataclass(frozen=True)
class Node:
    """An operator or a function with its arguments; without arguments, a name."""

    symbol: str
    arguments: tuple["Tree", ...] = ()


Tree = Fraction | Node


def parse_tree(text: str) -> Tree:
    """Python's arithmetic syntax, in which `^` is a power too and every literal is exact."""
    if len(text) > 3 * MAX_DIGITS:
        raise InputError(f"an expression may have {3 * MAX_DIGITS} characters at most")
    parser = _Parser(text)
    tree = parser.sum()
    parser.expect("")
    return tree


def names_in(tree: Tree) -> set[str]:
    """The constants and variables that the tree mentions."""
    if isinstance(tree, Fraction):
        return set()
    return set().union(*map(names_in, tree.arguments)) if tree.arguments else {tree.symbol}


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = ["", *reversed(_TOKEN.findall(text.replace("−", "-")))]
        self.depth = 0
        self.digits = 0.0
        if len(self.tokens) > MAX_TOKENS:
            raise InputError(f"{shown(text)} has more than {MAX_TOKENS} terms and operators")

    def sum(self) -> Tree:
        return self.chain(("+", "-"), lambda: self.chain(("*", "/"), self.signed))

    def chain(self, operators: tuple[str, ...], operand: Callable[[], Tree]) -> Tree:
        tree = operand()
        while self.tokens[-1] in operators:
            tree = Node(self.tokens.pop(), (tree, operand()))
        return tree

    def signed(self) -> Tree:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(f"{shown(self.text)} is nested more than {MAX_DEPTH} deep")
        tree: Tree
        if self.tokens[-1] in ("+", "-"):
            tree = Node(self.tokens.pop(), (Fraction(0), self.signed()))
        else:
            tree = self.atom()
            if self.tokens[-1] in ("**", "^"):
                self.tokens.pop()
                tree = Node("**", (tree, self.signed()))
        self.depth -= 1
        return tree

    def atom(self) -> Tree:
        token = self.tokens[-1]
        if token == "(":
            self.tokens.pop()
            tree = self.sum()
            self.expect(")")
            return tree
        if re.match(r"\.?[0-9]", token):
            value = parse_rational(self.tokens.pop())
            self.digits += log2(value.denominator * max(value.numerator, 1)) / math.log2(10)
            if self.digits > 5 * MAX_DIGITS:
                raise InputError(f"the numbers in {shown(self.text)} have more than {5 * MAX_DIGITS} digits in all")
            return value
        if not re.match(r"[A-Za-z_]", token):
            raise self.unexpected()
        self.tokens.pop()
        if self.tokens[-1] != "(":
            return Node(token)
        arguments: list[Tree] = []
        while not arguments or self.tokens[-1] == ",":
            self.tokens.pop()
            arguments.append(self.sum())
        self.expect(")")
        return Node(token, tuple(arguments))

    def expect(self, token: str) -> None:
        if self.tokens[-1] != token:
            raise self.unexpected()
        self.tokens.pop()

    def unexpected(self) -> InputError:
        found = f"unexpected {shown(self.tokens[-1])}" if self.tokens[-1] else "it ends too soon"
        return InputError(f"cannot read the expression {shown(self.text)}: {found}")
