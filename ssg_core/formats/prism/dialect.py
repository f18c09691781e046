"""Storm's complaints, told on the user's own lines, with the cure where Storm's dialect differs from PRISM's."""

from __future__ import annotations

import re

from ...base.errors import Fault, quoted
from .expressions import without_comments

__all__ = ["explained"]

_OPERAND = r"-?(?:\w*\((?:[^()]|\([^()]*\))*\)|[\w.]+)"
_SUM = rf"{_OPERAND}(?:\s*[-+*/]\s*{_OPERAND})*"
# What Storm cannot parse, and what to write in its place.
_CURES = {
    rf"!\s*({_SUM}\s*(?:[<>]=?|!?=)(?!>)\s*{_SUM})": 'Storm needs brackets after "!": write !({1}) for {0}.',
    r"<=>": 'Storm has no "<=>": write (a) = (b) for a <=> b.',
    r"\bfunc\s*\(\s*(\w+)\s*,": "Storm has no func: write {1}(…) for func({1}, …).",
    r"\b(?:const\s+)?(?:prob|rate)\s+(\w+)\s*[=;]": "Write const double {1}.",
    r"\bconst\s+(\w+)\s*=\s*\d*\.\d": "Write const double {1}.",
    r"\blog\s*\(": "Storm cannot take log here: write its value as a number, such as 3 for log(8,2).",
}


def explained(complaint: str, text: str) -> Fault:
    code = without_comments(text)
    cause = " ".join(re.sub(r"^\w+Exception: ", "", complaint).split())
    line, cure = 0, ""
    if found := re.match(r"Parsing error at (\d+):\d+: (?:expecting (.*?), here)?", cause):
        line, wanted = int(found[1]), (found[2] or "something else").replace("<eoi>", "<a declaration>")
        cause = f"it expects {re.sub(r'<([a-z ]+)>', lambda m: m[1] + ' ', wanted).strip()}"
        cure = _cure(_statement(code, line), code)
        if "existing module name" in wanted:
            cure = "Storm needs a module before its renamed copies: move it up."
        elif "fresh" in wanted:
            cure = "The name is used twice, or Storm keeps it for itself (as it does ma and smg): rename it."
    elif found := re.match(r"Error in .*?, line (\d+): (.*)", cause):
        line, cause = int(found[1]), found[2]
        if unknown := re.search(r"unknown identifiers: (\w+)", cause):
            cure = _too_early(unknown[1], code, line)
    elif found := re.search(r"for formula '(\w+)'", cause):
        line = _line_of(rf"\bformula\s+{found[1]}\b", code)
        cure = _cure(_statement(code, line), code)
    elif found := re.search(
        r"The update (.*) leads to an out-of-bounds value \((.*)\) for the variable '(\w+)'", cause
    ):
        line = _line_of_update(found[1], found[3], code)
        cause = f"an update gives {found[3]} the out-of-bounds value {found[2]}, which is outside its range"
    elif "system compositions" in cause:
        line, cause = _line_of(r"\bsystem\b", code), "it takes no system block"
        cure = "If the block only joins all modules by ||, remove it. Else export the model from PRISM as .tra files."
    elif "single initial state" in cause:
        cause, cure = "it finds no initial state", "Is a variable's init outside its range?"
    elif re.search(r"any_cast|log\(", cause) and (line := _line_of(r"\blog\s*\(", code)):
        cause, cure = "it cannot evaluate an expression", _cure(_statement(code, line), code)
    lines = text.split("\n")
    line = min(line, len(text.rstrip().split("\n")))
    shown = f" The line is {quoted(lines[line - 1].strip(), 120)}." if line else ""
    return Fault(
        f"Storm cannot build the model: {cause[:600].rstrip('.')}.{shown} {cure}".strip(), f"line {line}" * bool(line)
    )


def _line_of(pattern: str, code: str) -> int:
    found = re.search(pattern, code)
    return code.count("\n", 0, found.start()) + 1 if found else 0


def _statement(code: str, line: int) -> str:
    """The line, and as many more as it takes to end a statement."""
    first, _, rest = code.split("\n", line - 1)[-1].partition("\n")
    return first if first.rstrip().endswith(";") else f"{first} {rest.partition(';')[0]}"


def _cure(statement: str, code: str) -> str:
    found = ((re.search(pattern, statement[:5000]), cure) for pattern, cure in _CURES.items())
    if cures := [cure.format(match[0], *match.groups()) for match, cure in found if match]:
        return " ".join(cures)
    for name in re.findall(r"\b[A-Za-z_]\w*\b(?!\s*[(\]])", statement):
        if (
            name not in ("true", "false")
            and len(re.findall(rf"\b{name}\b", code)) == 1
            and re.search(r"->|formula", statement)
        ):
            return f"Is {quoted(name)} misspelt?" if name not in ("formula", "endmodule", "module") else ""
    return ""


def _too_early(name: str, code: str, line: int) -> str:
    if defined := _line_of(rf"\bconst\s+(\w+\s+)?{name}\b", code):
        move = f"from line {defined} above line {line}" if defined != line else "to the front"
        return f"Storm needs a constant defined before it is used: move {name} {move}."
    return (
        f"Storm takes no formula in a constant: make {name} a constant."
        if _line_of(rf"\bformula\s+{name}\b", code)
        else ""
    )


def _line_of_update(update: str, variable: str, code: str) -> int:
    """Storm prints an update in its own way, so the line is given only where there is no doubt."""

    def bare(text: str) -> str:
        return re.sub(r"[\s()]", "", text)

    assignments = re.findall(rf"\b{variable}'=[^&]*", bare(update.replace("(", " ").partition(":")[2]))
    setting = {i: bare(line) for i, line in enumerate(code.split("\n"), 1) if re.search(rf"\b{variable}\s*'", line)}
    alike = [i for i, line in setting.items() if assignments and assignments[0] in line] or list(setting)
    return alike[0] if len(alike) == 1 else 0
