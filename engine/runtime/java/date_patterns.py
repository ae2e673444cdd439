"""Recognises the date patterns of other languages, and rewrites them in Java's letters."""

import re
from collections.abc import Callable
from functools import lru_cache

from engine.ir import Mistake


def _table(pairs: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in pairs.split(","))


_LONGEST = 200
_STRFTIME = _table(
    "Y=yyyy,y=yy,m=MM,B=MMMM,b=MMM,h=MMM,d=dd,e=d,A=EEEE,a=EEE,j=DDD,H=HH,k=H,I=hh,l=h,M=mm,S=ss,p=a,P=a,"
    "z=Z,Z=z,F=yyyy-MM-dd,T=HH:mm:ss,R=HH:mm,D=MM/dd/yy,x=M/d/yy,X=HH:mm:ss,c=EEE MMM d HH:mm:ss yyyy"
)
_STRFTIME_TOKEN = re.compile(rf"%(-?)([{''.join(_STRFTIME)}])|[a-zA-Z]+")
# Go writes a pattern as one particular moment. The longer spellings come first.
_GO = _table(
    "2006=yyyy,January=MMMM,Jan=MMM,Monday=EEEE,Mon=EEE,MST=z,Z07:00=XXX,-07:00=xxx,-0700=Z,PM=a,pm=a,"
    "06=yy,01=MM,02=dd,_2=d,15=HH,03=hh,04=mm,05=ss,1=M,2=d,3=h"
)
_GO_TOKEN = re.compile("|".join((*_GO, "[a-zA-Z]+")))
_GO_SIGN = re.compile(r"2006|\b(?:15|0?3):04|\bJan(?:uary)?\b|\bMonday\b|\b0[12][-/.]0[12]\b")
_PHP = _table("Y=yyyy,m=MM,d=dd,H=HH,i=mm,s=ss")
_PHP_DATE = re.compile(r"(?:Y[-/.]m[-/.]d|d[-/.]m[-/.]Y|m[-/.]d[-/.]Y)(?: H:i(?::s)?)?")
_MEANINGLESS = re.compile("[bfgijloprtvACIJNPRTU]")
_QUOTED = re.compile(r"('[^']*')")
# A sign that the whole pattern shows, and what to replace then. They apply in turn.
_CORRECTIONS: tuple[tuple[str, str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"^[^w]*$", r"Y", "y"),  # The year of the week is right only beside the week's number.
    (r"", r"\bDo\b", "d"),
    (r"[Mm]", r"(?<!D)DD?(?!D)", lambda found: found[0].lower()),
    (r"", r"d{3,}", lambda found: "E" * len(found[0])),
    (r"", r"(?<=[Hh]:)MM?(?!M)", "mm"),
    (r"^[^M]*$", r"(?<=[yd])[-/., ]*m+|(?<![HhKk:.m])m+(?=[-/., ]*[yd])", lambda found: found[0].upper()),
    (r"", r"(?<=mm:)SS(?!S)", "ss"),
    (r"h", r"\bA\b", "a"),
    (r"^[^aB]*y-MM-dd[^aB]*$", r"hh", "HH"),
    (r"", r"(?<=d)T(?=[Hh])", "'T'"),
)


def text_mistake(pattern: str, at: int) -> Mistake | None:
    """The warning for `$text.format(pattern)`, which is String.format, where a date was meant."""
    if "%" in pattern or not re.search(r"[yY]{2}|d{2}|M{2}|[Hh]:mm|\A(?:short|medium|long|full)\Z", pattern):
        return None
    message = f'this value is text and not a date, so format() gives "{pattern[:_LONGEST]}" itself'
    hint = "write the date without quotes, in YAML or TOML: CSV and JSON have no dates"
    return Mistake("date-pattern", message, hint, at)


def pattern_mistake(pattern: str, at: int) -> Mistake | None:
    """The warning for a pattern that does not print what it seems to."""
    if len(pattern) > _LONGEST or (corrected := _corrected(pattern)) == pattern:
        return None
    message = f'date patterns are Java\'s, in which "{pattern}" means something else'
    return Mistake("date-pattern", message, f'write "{corrected}"', at)


@lru_cache(maxsize=256)
def _corrected(pattern: str) -> str:
    parts = _QUOTED.split(pattern)
    letters = " ".join(parts[::2])
    if any(found[2] for found in _STRFTIME_TOKEN.finditer(letters)):
        return _STRFTIME_TOKEN.sub(_from_strftime, pattern)
    if _GO_SIGN.search(letters) and "yy" not in letters:
        return _GO_TOKEN.sub(lambda found: _GO.get(found[0], f"'{found[0]}'"), pattern)
    if _PHP_DATE.fullmatch(pattern):
        return re.sub(r"\w", lambda found: _PHP[found[0]], pattern)
    if not re.search(r"[yY]{2}|[dD]{2}|M{2}|[Hh]:|\b[YdD]\b", letters):
        return pattern
    for sign, typo, fix in _CORRECTIONS:
        if re.search(sign, " ".join(parts[::2])):
            parts[::2] = [re.sub(typo, fix, part) for part in parts[::2]]
    return pattern if _MEANINGLESS.search("".join(parts[::2]).replace("'T'", "")) else "".join(parts)


def _from_strftime(found: re.Match[str]) -> str:
    if not found[2]:
        return f"'{found[0]}'"
    letters = _STRFTIME[found[2]]
    return letters[0] if found[1] and len(letters) == 2 else letters
