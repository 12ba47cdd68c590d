"""The stream of random inputs. Each is one call to one module, so each tests a small part."""

import math
import operator
import random
from collections.abc import Callable
from decimal import Decimal
from types import ModuleType

Call = Callable[[ModuleType], object]
Input = tuple[str, Call]  # the module's name, and what to ask of it or of its mutant


def stream(count: int, seed: str) -> list[Input]:
    """`count` independent inputs. A longer stream begins with the shorter one."""
    rng = random.Random(seed)
    return [(name := rng.choice(list(MAKERS)), MAKERS[name](rng)) for _ in range(count)]


def _word(rng: random.Random) -> str:
    return "".join(rng.choices("abcdeABC-.", [6] * 5 + [1] * 5, k=1 + int(rng.expovariate(0.25))))


def _text(rng: random.Random, words: int) -> str:
    gaps = rng.choices([" ", "  ", "\t", "\n", "\n  ", "\n\t"], [20, 2, 1, 2, 2, 1], k=words)
    return "".join(gap + _word(rng) for gap in gaps)[rng.random() < 0.8 :]


def _textwrap(rng: random.Random) -> Call:
    text, width = _text(rng, rng.randrange(12)), rng.randrange(30)
    unusual = {
        "initial_indent": "* ",
        "subsequent_indent": "  ",
        "expand_tabs": False,
        "replace_whitespace": False,
        "fix_sentence_endings": True,
        "break_long_words": False,
        "drop_whitespace": False,
        "break_on_hyphens": False,
        "tabsize": 4,
        "placeholder": "~",
    }
    options = {name: value for name, value in unusual.items() if rng.random() < 0.1}
    most = rng.choice([None, None, 1, 2, 3])
    return rng.choice(
        [
            lambda m: m.wrap(text, width, max_lines=most, **options),
            lambda m: m.fill(text, width, max_lines=most, **options),
            lambda m: m.shorten(text, width, **options),
            lambda m: m.dedent(text),
            lambda m: m.indent(text, "> "),
        ]
    )


def _edited(rng: random.Random, items: list[str], new: Callable[[str], str]) -> list[str]:
    """A copy in which a few items are dropped, changed, or followed by a new one."""
    fates = rng.choices(range(4), [12, 1, 2, 1], k=len(items))
    versions = [[[x], [], [new(x)], [x, new("")]][i] for x, i in zip(items, fates, strict=True)]
    return [item for version in versions for item in version]


def _difflib(rng: random.Random) -> Call:
    def reworded(line: str) -> str:
        return "".join(_edited(rng, list(line), lambda _: rng.choice("abx "))) or _word(rng)

    lines = [_text(rng, rng.randrange(4)).replace("\n", "") for _ in range(rng.randrange(9))]
    a, b = ([line + "\n" for line in x] for x in (lines, _edited(rng, lines, reworded)))
    # Sequences of 200 items or more are matched by a rule of their own.
    s = _text(rng, 40 if rng.random() < 0.02 else rng.randrange(5))
    t, junk = reworded(s), rng.choice([None, None, str.isspace])
    n, cutoff, wrap = rng.randrange(4), rng.randrange(11) / 10, rng.choice([None, None, 8])
    side, context = rng.choice([1, 2]), rng.random() < 0.5

    def table(m: ModuleType) -> str:
        m.HtmlDiff._default_prefix = 0  # it counts its tables, and inputs must be independent
        return m.HtmlDiff(wrapcolumn=wrap).make_table(a, b, context=context, numlines=n)

    return rng.choice(
        [
            lambda m: m.SequenceMatcher(junk, s, t).ratio(),
            lambda m: m.SequenceMatcher(junk, s, t).quick_ratio(),
            lambda m: m.SequenceMatcher(junk, s, t).find_longest_match(),
            lambda m: m.SequenceMatcher(junk, s, t).get_opcodes(),
            lambda m: m.get_close_matches(b[0] if b else s, a, n, cutoff),
            lambda m: list(m.unified_diff(a, b, n=n)),
            lambda m: list(m.context_diff(a, b, n=n)),
            lambda m: list(m.ndiff(a, b)),
            lambda m: list(m.restore(m.ndiff(a, b), side)),
            table,
        ]
    )


BINARY = [
    getattr(operator, name)
    for name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "eq", "lt", "le", "gt", "ge")
]
UNARY = [abs, bool, float, hash, int, round, str, operator.neg, math.ceil, math.floor, math.trunc]


def _fractions(rng: random.Random) -> Call:
    def whole() -> int:
        size = 10 ** rng.randint(1, 4)
        return rng.randint(-size, size)

    p, q, r, s = whole(), whole(), whole(), whole()
    plain = rng.choice([r, r, r / 8, r / 8, Decimal(r) / 100, complex(r), math.inf, math.nan])
    text = rng.choice([f"{p}/{abs(q)}", f"{p}.{abs(q)}", f"{p}.{abs(q)}e{r % 9 - 4}", f" {p} "])
    binary, unary = rng.choice([*BINARY, divmod]), rng.choice(UNARY)
    small, most = rng.randint(-3, 3), abs(s)
    return rng.choice(
        [
            lambda m: binary(m.Fraction(p, q), m.Fraction(r, s)),
            lambda m: binary(m.Fraction(p, q), plain),
            lambda m: binary(plain, m.Fraction(p, q)),
            lambda m: unary(m.Fraction(p, q)),
            lambda m: m.Fraction(text),
            lambda m: m.Fraction(plain),
            lambda m: m.Fraction(p, q) ** small,
            lambda m: p ** m.Fraction(small, 1 + q % 2),
            lambda m: round(m.Fraction(p, q), small),
            lambda m: m.Fraction(p, q).limit_denominator(most),
        ]
    )


MAKERS = {"textwrap": _textwrap, "difflib": _difflib, "fractions": _fractions}
