"""Reads the LaTeX of a formula back into SymPy's syntax, as a wary reader would.

Where a reader could go two ways, it takes the one that a careless printer does not mean: ∂ and ∫ reach to the end of
their term, and an exponent after an operator's brackets belongs to the operand. Anything else in doubt is an error.
"""

import re

PARAMETERS = {"m": "m", "e": "e", "k_{1}": "k1", r"\alpha": "alpha", r"\gamma": "gamma", r"\lambda": "lamda",
              r"\theta": "theta", r"\mu_{\mathrm{max}}": "mu_max", r"\mathit{Re}": "Re", r"\Omega_{2}": "Omega_2"}
TOKEN = re.compile("".join(re.escape(name) + "|" for name in PARAMETERS)
                   + r"\\mathop\{\\mathrm\{(?:\\_|\w)+\}\}\\nolimits|\\(?:left|right|Big[lr])[][()|]"
                   r"|\\(?:partial|int)_\{.\}|\\sqrt\[3\]|\\[a-zA-Z]+"
                   r"|[uvw]_\{[\d,]+\}|N(?:\^\{\([\d,]+\)\}|'*)|\d[\d.]*|\\,|\S")
BRACKETS = {"(": ")", r"\left(": r"\right)", r"\Bigl(": r"\Bigr)"}
ENDS = {"", "+", "-", ",", "/", "}", ">", r"\right|", *BRACKETS.values()}
PREFIXES = {r"\partial_{x}": "dx", r"\partial_{y}": "dy", r"\partial_{z}": "dz", r"\int": "antiderivative",
            r"\int_{y}": "antiderivative_y", r"\int_{z}": "antiderivative_z"}
OPERATORS = {"Re": "re", "Im": "im", "D": "D"}
FUNCTIONS = {"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "sgn": "sign", "theta": "Heaviside"}
BRACED = {r"\sqrt": "sqrt({})", r"\sqrt[3]": "real_root({}, 3)", r"\overline": "conjugate({})"}


class Reader:
    def __init__(self, latex: str, e_is_a_parameter: bool) -> None:
        self.parameters = {key: name for key, name in PARAMETERS.items() if e_is_a_parameter or name != "e"}
        if r"\theta(" in latex or r"\theta\left(" in latex:
            del self.parameters[r"\theta"]
        self.tokens: list[str] = [token for token in TOKEN.findall(latex) if token != r"\,"][::-1]

    def peek(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def take(self, expected: str | None = None) -> str:
        if expected is not None and self.peek() != expected:
            raise ValueError(f"expected {expected!r} before {' '.join(self.tokens[::-1])!r}")
        return self.tokens.pop() if self.tokens else ""

    def sum(self) -> str:
        text = "" if self.peek() == "-" else self.term()
        while self.peek() in ("+", "-", ",", "/"):
            sign = self.take()
            text += sign + (self.sum() if sign == "," else self.term())
        return text

    def term(self) -> str:
        factors = [self.factor()]
        while self.peek() not in ENDS:
            if self.peek() == r"\cdot":
                self.take()
            elif self.peek()[0].isdigit() or self.peek() == r"\frac":
                raise ValueError(f"{self.peek()} runs into the factor before it")
            factors.append(self.factor())
        return f"({'*'.join(factors)})"

    def until(self, end: str) -> str:
        text = self.sum()
        self.take(end)
        return text

    def braced(self) -> str:
        self.take("{")
        return f"({self.until('}')})"

    def bracketed(self) -> str:
        return f"({self.until(BRACKETS[self.take()])})"

    def exponent(self) -> str:
        return self.take() + self.braced() if self.peek() == "^" else ""

    def factor(self) -> str:
        token = self.peek()
        if token in BRACKETS:
            return self.bracketed() + self.exponent()
        self.take()
        if token in self.parameters:
            return self.parameters[token] + self.exponent()
        if token in PREFIXES:
            return PREFIXES[token] + self.term()
        if token == r"\frac":
            return f"({self.braced()}/{self.braced()})"
        if token in BRACED:
            return BRACED[token].format(self.braced()) + self.exponent()
        if token == r"\left|":
            return "abs(" + self.until(r"\right|") + ")" + self.exponent()
        if token == r"\left[":
            text = self.until(">")
            self.take("0")
            self.take(r"\right]")
            return f"Heaviside({text}, 0)" + self.exponent()
        if token[0] == "N":
            orders = "_".join(re.findall(r"\d+", token)) or str(token.count("'"))
            return "N" + orders + self.bracketed() + self.exponent()
        if token[0] != "\\" or token == r"\pi":
            plain = re.sub(r"_\{|\}", "", token).replace(",", "_")
            return {"e": "E", "i": "I", r"\pi": "pi"}.get(token, plain) + self.exponent()
        name = re.sub(r"\\mathop|\\mathrm|\\nolimits|[\\{}]", "", token)
        if name in OPERATORS:
            return f"{OPERATORS[name]}({self.bracketed()}{self.exponent()})"
        power = self.exponent()
        return FUNCTIONS.get(name, name) + self.bracketed() + power


def read_latex(latex: str, e_is_a_parameter: bool) -> str:
    return Reader(latex, e_is_a_parameter).until("")
