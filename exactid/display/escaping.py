"""Plain words as LaTeX. They may be the user's own, so nothing in them becomes a command."""

from __future__ import annotations

import unicodedata
from itertools import groupby

# MathJax and KaTeX disagree on escapes inside text, so these are set in math mode.
_SIGNS = {sign: "\\" + sign for sign in "#$%&_{}"} | {
    "~": r"{\approx}",
    "^": r"\hat{\ }",
    "\\": r"{\backslash}",
    "<": r"{\lt}",
    ">": r"{\gt}",
    "|": "{|}",
}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"))
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c", "`'^~\"v"))
_LONGEST_WORD = 16  # characters, after which a line of a paper may break


def greek(letter: str) -> str:
    r"""The command for a Greek letter, such as ``\alpha``, or "" for any other character."""
    if len(letter) != 1 or letter not in _GREEK + "ς":
        return ""
    name = unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    return "\\" + (name.capitalize() if letter.isupper() else name)


def for_amsmath(formula: str) -> str:
    """The formula without the commands that only notebooks know."""
    return formula.replace(r"\lt}", "<}").replace(r"\gt}", ">}").replace(r"\mathbb", r"\mathbf")


def _for_pdflatex(character: str) -> str:
    """A character in text mode, in ASCII. One that pdflatex lacks is named by its code."""
    if character.isascii() and character.isprintable():
        return {"-": "-{}", "`": "'", '"': r'\texttt{"}'}.get(character, character)
    if character.isspace():
        return " "
    letter, *marks = list(unicodedata.normalize("NFKD", character))
    letter = _LIKE_LATIN.get(letter, letter)
    if command := greek(letter):
        return f"${command}$"
    if letter.isascii() and letter.isalpha() and set(marks) <= set(_ACCENTS):
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}" if marks else letter
    return f"{{[U+{ord(character):04X}]}}"


def in_text_mode(words: str) -> str:
    r"""Words for the body of a paper.

    >>> print(in_text_mode("50% of α_é.csv"))
    50$\%$ of $\alpha$$\_$\'{e}.csv
    """
    pieces, unbroken = [], 0
    for character in words:
        unbroken = 0 if character == " " else unbroken + 1
        if unbroken and unbroken % _LONGEST_WORD == 0 and len(words) > 2 * _LONGEST_WORD:
            pieces.append(r"\allowbreak{}")
        sign = _SIGNS.get(character)
        pieces.append(f"${for_amsmath(sign)}$" if sign else _for_pdflatex(character))
    return "".join(pieces)


def in_math_mode(words: str, *, notebook: bool) -> str:
    """Words inside a formula, for a notebook or else for pdflatex."""
    pieces = []
    for special, group in groupby(words, lambda sign: sign in _SIGNS or sign == "-"):
        run = "".join(group)
        if special:  # Two hyphens in one piece would become a dash.
            pieces += [_SIGNS.get(sign, r"\text{-}") for sign in run]
        else:
            pieces.append(rf"\text{{{run if notebook else ''.join(map(_for_pdflatex, run))}}}")
    return "".join(pieces)
