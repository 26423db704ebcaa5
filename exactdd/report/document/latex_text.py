"""Plain text as LaTeX that shows it. The result is ASCII, and holds no command but those written here."""

import re
import unicodedata

_SPECIAL = {
    **{sign: "\\" + sign for sign in "#$%&"},
    # After a row's end, [ and * would be read as its options.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    # These would join their neighbours in a ligature.
    **{sign: sign + "{}" for sign in "-!?'"},
    "_": r"\_\allowbreak{}",
    "/": r"/\allowbreak{}",
    "^": r"\textasciicircum{}",
    "~": r"\ensuremath{\sim}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "–": "--{}",
    "—": "---{}",
    "“": "{``}",
    "”": "{''}",
    "‘": "{`}",
    "’": "{'}",
    "…": r"\ldots{}",
    **{letter: f"\\{name}{{}}" for letter, name in zip("ßøØæÆłŁ", ("ss", "o", "O", "ae", "AE", "l", "L"), strict=True)},
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon "
    "varphi chi psi omega"
)
_SYMBOLS = {
    **{chr(ord("α") + index): name if name == "o" else "\\" + name for index, name in enumerate(_GREEK.split())},
    "Γ": r"\Gamma", "Δ": r"\Delta", "Θ": r"\Theta", "Λ": r"\Lambda", "Π": r"\Pi", "Σ": r"\Sigma", "Φ": r"\Phi",
    "Ψ": r"\Psi", "Ω": r"\Omega", "ℓ": r"\ell", "<": "<", ">": ">", "|": "|", "{": r"\{", "}": r"\}",
    "\\": r"\backslash", "−": "-", "±": r"\pm", "·": r"\cdot", "×": r"\times", "÷": r"\div", "√": r"\surd",
    "≈": r"\approx", "≠": r"\neq", "≤": r"\leq", "≥": r"\geq", "⊕": r"\oplus", "⊗": r"\otimes", "⋯": r"\cdots",
    "⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil", "⟨": r"\langle", "⟩": r"\rangle", "→": r"\to",
    "↦": r"\mapsto", "⇒": r"\Rightarrow", "∈": r"\in", "∞": r"\infty", "†": r"{}^\dagger", "′": "{}'", "″": "{}''",
}  # fmt: skip
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "₀₁₂₃₄₅₆₇₈₉"
_DIGITS = str.maketrans(_RAISED + _LOWERED, "0123456789-0123456789")
_PIECES = re.compile(rf"[{_RAISED}]+|[{_LOWERED}]+|√[2X]|.")


def escape(text: str) -> str:
    """Return LaTeX for one paragraph. A character that LaTeX's own fonts lack is shown by its code, as U+540D."""
    spaced = re.sub(r"\s+", " ", unicodedata.normalize("NFC", text))
    # TeX cannot break a long number or name by itself.
    parts = re.split(r"(\w{24})(?=\w)", spaced)
    return "".join(_PIECES.sub(_text_piece, part) + r"\allowbreak{}" * (index % 2) for index, part in enumerate(parts))


def math(text: str) -> str:
    """Return LaTeX's math mode for a formula that exactdd wrote, such as a label. It is not for users' text."""
    powers = re.sub(r"\^\(([^()]*)\)", "^\0\\1\1", text)
    return _PIECES.sub(lambda piece: _symbol(piece[0]) or piece[0], powers).replace("\0", "{").replace("\1", "}")


def _text_piece(match: re.Match[str]) -> str:
    piece = match[0]
    if piece in _SPECIAL:
        return _SPECIAL[piece]
    if symbol := _symbol(piece):
        return f"\\ensuremath{{{symbol.strip()}}}"
    if " " <= piece <= "~":
        return piece
    accented = re.fullmatch("([A-Za-z])(.)", unicodedata.normalize("NFD", piece))
    if accented and accented[2] in _ACCENTS:
        return f"\\{_ACCENTS[accented[2]]}{{{accented[1]}}}"
    return f"{{[}}U+{ord(piece):04X}{{]}}"


def _symbol(piece: str) -> str:
    if piece[0] in _RAISED + _LOWERED:
        return f"{{}}{'^' if piece[0] in _RAISED else '_'}{{{piece.translate(_DIGITS)}}}"
    if len(piece) > 1:
        return f"\\sqrt{{{piece[1]}}}"
    symbol = _SYMBOLS.get(piece, "")
    return symbol + " " if symbol[-1:].isalpha() else symbol
