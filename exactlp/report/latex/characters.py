"""How pdflatex sets each character beyond ASCII, with no package loaded."""


def _by_name(entries: str) -> dict[str, str]:
    """Each character's command, from words that hold a character and then the command's name."""
    return {entry[0]: "\\" + entry[1:] for entry in entries.split()}


ACCENTS_ABOVE = {
    "\N{COMBINING GRAVE ACCENT}": (r"\`", r"\grave"),
    "\N{COMBINING ACUTE ACCENT}": (r"\'", r"\acute"),
    "\N{COMBINING CIRCUMFLEX ACCENT}": (r"\^", r"\hat"),
    "\N{COMBINING TILDE}": (r"\~", r"\tilde"),
    "\N{COMBINING MACRON}": (r"\=", r"\bar"),
    "\N{COMBINING OVERLINE}": (r"\=", r"\bar"),
    "\N{COMBINING BREVE}": (r"\u", r"\breve"),
    "\N{COMBINING DOT ABOVE}": (r"\.", r"\dot"),
    "\N{COMBINING DIAERESIS}": (r"\"", r"\ddot"),
    "\N{COMBINING RING ABOVE}": (r"\r", r"\mathring"),
    "\N{COMBINING DOUBLE ACUTE ACCENT}": (r"\H", None),
    "\N{COMBINING CARON}": (r"\v", r"\check"),
    "\N{COMBINING RIGHT ARROW ABOVE}": (None, r"\vec"),
}
"""Each one's command in text, and in a formula. Only the second kind can stand on another accent."""

ACCENTS_BELOW = {
    "\N{COMBINING DOT BELOW}": r"\d",
    "\N{COMBINING COMMA BELOW}": r"\textcommabelow",
    "\N{COMBINING CEDILLA}": r"\c",
    "\N{COMBINING OGONEK}": r"\UseTextAccent{T1}{\k}",
    "\N{COMBINING MACRON BELOW}": r"\b",
}
TIE = "\N{COMBINING DOUBLE INVERTED BREVE}"
STROKE = "\N{COMBINING LONG SOLIDUS OVERLAY}"

_IN_EVERY_FONT = _by_name("""
    łl ŁL øo ØO ßss ẞSS æae ÆAE œoe ŒOE ıi ȷj
    –textendash ‒textendash —textemdash ―textemdash ‘textquoteleft ’textquoteright ʻtextquoteleft
    ʼtextquoteright “textquotedblleft ”textquotedblright ¡textexclamdown ¿textquestiondown …dots
    §S ¶P †dag ‡ddag ©copyright ®textregistered ™texttrademark £pounds €texteuro ¥textyen ¢textcent
    ‰textperthousand №textnumero
""")
_IN_T1_FONTS = _by_name("""
    ðdh ÐDH þth ÞTH đdj ĐDJ ŋng ŊNG «guillemotleft »guillemotright ‹guilsinglleft ›guilsinglright
    „quotedblbase ‚quotesinglbase
""")

TEXT = {char: f"{command}{{}}" for char, command in _IN_EVERY_FONT.items()}
TEXT |= {char: rf"\UseTextSymbol{{T1}}{{{command}}}" for char, command in _IN_T1_FONTS.items()}
TEXT |= {"\N{HYPHEN}": "-", "\N{NON-BREAKING HYPHEN}": r"\mbox{-}", "⁄": "/", "∕": "/", "´": r"\'{}"}
TEXT |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
TEXT |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"}
TEXT |= {char: "\\" + char for char in "&%$#_{}"}

MATH = _by_name("""
    αalpha βbeta γgamma δdelta εepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu νnu ξxi
    πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φphi ϕphi χchi ψpsi ωomega
    ΓGamma ΔDelta ∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega
    ≤le ⩽le ≦le ≥ge ⩾ge ≧ge ≪ll ≫gg ≈approx ∼sim ≃simeq ≅cong ≡equiv ≍asymp ∝propto ≐doteq
    ≺prec ≻succ ⪯preceq ⪰succeq ≼preceq ≽succeq ∣mid ∥parallel ⊥perp ⊤top ⊢vdash ⊣dashv ⊨models
    ×times ÷div ±pm ∓mp ·cdot ⋅cdot ∙bullet •bullet ∘circ ∗ast ⋆star ⊕oplus ⊖ominus ⊗otimes ⊙odot
    ∈in ∋ni ⊂subset ⊃supset ⊆subseteq ⊇supseteq ∪cup ∩cap ⋃bigcup ⋂bigcap ∖setminus ∅emptyset
    ∀forall ∃exists ¬neg ∧wedge ∨vee ∞infty ∂partial ∇nabla √surd ∑sum ∏prod ∫int ∮oint ∠angle △triangle
    →rightarrow ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ↦mapsto ↗nearrow ↘searrow ⟶longrightarrow
    ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ⟹Longrightarrow ⟸Longleftarrow ⟺Longleftrightarrow
    ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ⟨langle ⟩rangle ‖Vert ⋯cdots ⋮vdots ℓell ℏhbar ℵaleph ℜRe ℑIm ℘wp
""")
MATH |= {"\N{MINUS SIGN}": "-", "°": r"{}^{\circ}", "′": "{}'", "″": "{}''", "≔": ":=", "ο": "o"}
# LaTeX has no commands for the Greek capitals that look like Latin ones, nor double-struck letters.
MATH |= {greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)}
MATH |= {struck: rf"\mathbf{{{latin}}}" for struck, latin in zip("ℕℤℚℝℂℙ𝔼", "NZQRCPE", strict=True)}

_CYRILLIC = """
    аa бb вv гg ґg дd ђdj еe ёyo єye жzh зz ѕdz иi іi їyi йy јj кk лl љlj мm нn њnj оo пp рr сs тt ћć уu ўŭ
    фf хkh цts чch џdž шsh щshch ъ” ыy ь’ эe юyu яya ѓǵ ќḱ
"""
ROMANISED = {entry[0]: entry[1:] for entry in _CYRILLIC.split()}
"""Cyrillic in Latin letters, since pdflatex sets it only with fonts that many installations lack."""

SPACES = {"\N{NO-BREAK SPACE}": "~", "\N{NARROW NO-BREAK SPACE}": r"\,", "\N{THIN SPACE}": r"\,"}
SPACES |= {"\N{SOFT HYPHEN}": "", "\N{ZERO WIDTH SPACE}": "", "\N{WORD JOINER}": ""}
