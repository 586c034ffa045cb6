"""Plain Unicode as LaTeX that pdflatex sets as it is written, whatever it holds."""

import re
import unicodedata
from functools import cache
from itertools import groupby


def _commands(pairs: str, form: str) -> dict[str, str]:
    """Read words such as "≤leq": a character, then the name of its command."""
    return {word[0]: form % word[1:] for word in pairs.split()}


_SYMBOLS = {
    **{character: "\\" + character for character in "&%$#{}"},
    # Brackets and stars must not be taken for arguments, nor pairs of signs for ligatures.
    **{character: f"{{{character}}}" for character in "[]*"},
    **_commands(
        r"""\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar "textquotedbl
        `textasciigrave –textendash —textemdash ‘textquoteleft ’textquoteright “textquotedblleft
        ”textquotedblright „quotedblbase …dots •textbullet †dag ‡ddag ‰textperthousand €texteuro £pounds
        ¥textyen ¢textcent §S ¶P °textdegree ©copyright ®textregistered ™texttrademark «guillemotleft
        »guillemotright ¡textexclamdown ¿textquestiondown ½textonehalf ¼textonequarter ¾textthreequarters
        −textminus ×texttimes ±textpm ÷textdiv ·textperiodcentered ßss æae ÆAE œoe ŒOE øo ØO łl ŁL đdj ĐDJ
        ðdh ÐDH þth ÞTH ıi""",
        r"\%s{}",
    ),
    **_commands(
        """αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda
        μmu µmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta
        ∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ≤leq ≥geq ≠neq ≈approx ≃simeq ∼sim
        ≡equiv ≪ll ≫gg ∝propto √surd ∞infty ∓mp ⋅cdot ∗ast ∘circ ∂partial ∇nabla ∑Sigma ∏Pi ∫smallint ∈in
        ∉notin ⊂subset ∪cup ∩cap ∅emptyset ∀forall ∃exists ∧wedge ∨vee →rightarrow ←leftarrow ↑uparrow
        ↓downarrow ↔leftrightarrow ⇒Rightarrow ⇔Leftrightarrow ℓell ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ⟨langle
        ⟩rangle ∣mid ‖Vert ✓checkmark""",
        r"\ensuremath{\%s}",
    ),
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο‐‑", "ABEZHIKMNOPTXo--", strict=True)),
    **dict.fromkeys("\u2009\u202f", r"\,"),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\ufe0f\ufeff\xad", ""),
    "_": r"\_",
    "\xa0": "~",
    "′": r"\ensuremath{{}^\prime}",
    "″": r"\ensuremath{{}^{\prime\prime}}",
}
_ACCENTS = {
    **dict(zip("\u0300\u0301\u0302\u0303\u0304\u0305\u0306\u0307", "`'^~==u.", strict=True)),
    **dict(zip("\u0308\u030a\u030b\u030c\u0323\u0326\u0327\u0328", '"rHvdcck', strict=True)),
}
_MATH_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0305": "bar", "\u0307": "dot"}
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}
_LIGATURE = re.compile(r"([-,'])(?=\1)")
LONGEST_WORD = 18
"""A line may break anywhere in a longer word, such as a path or a hash."""


@cache
def latex_text(text: str) -> str:
    """Escape text. A character that pdflatex has no glyph for shows as its code, such as [U+65E5]."""
    # Only these spaces part words: the thin and the unbreakable ones are symbols.
    return " ".join(_word(word) for word in re.split(r"[^\S\xa0\u2009\u202f]+", text))


def _word(word: str) -> str:
    clusters: list[str] = []
    for character in word:
        if clusters and unicodedata.combining(character):
            clusters[-1] += character
        else:
            clusters.append(character)
    pieces = []
    for script, run in groupby(clusters, key=_script):
        if script:
            pieces.append(f"{script}{{{''.join(_glyph(unicodedata.normalize('NFKC', one)) for one in run)}}}")
        else:
            pieces += [_glyph(cluster) for cluster in run]
    if len(pieces) > LONGEST_WORD:
        return r"\anywhere{}".join(r"\slash{}" if piece == "/" else piece for piece in pieces)
    return _LIGATURE.sub(r"\1{}", "".join(pieces))


def _script(cluster: str) -> str:
    kind = unicodedata.decomposition(cluster[0]).partition(" ")[0]
    return "" if cluster in _SYMBOLS else _SCRIPTS.get(kind, "")


@cache
def _glyph(cluster: str) -> str:
    if cluster in _SYMBOLS:
        return _SYMBOLS[cluster]
    if cluster.isascii() and cluster.isprintable():
        return cluster
    base, *marks = list(unicodedata.normalize("NFD", unicodedata.normalize("NFKC", cluster)))
    if base.isascii() and base.isalnum() and all(mark in _ACCENTS for mark in marks):
        for mark in marks:
            base = f"\\{_ACCENTS[mark]}{{{base}}}"
        return base
    if base.isalpha() and base in _SYMBOLS and all(mark in _MATH_ACCENTS for mark in marks):
        accent = f"\\{_MATH_ACCENTS[marks[0]]}" if marks and "ensuremath" in _SYMBOLS[base] else ""
        return rf"\ensuremath{{{accent}{{{_SYMBOLS[base]}}}}}" if accent else _SYMBOLS[base]
    return "".join(rf"\missing{{{ord(character):04X}}}" for character in cluster)
