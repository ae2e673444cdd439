"""Writes random FreeMarker templates, most of them valid, over the shared test context."""

import random
import re

# In a pattern, ‹S› is a string, ‹N› a number, ‹B› a boolean, ‹L› a list of strings, ‹M› one of numbers,
# ‹H› a hash, ‹D› a date and time, ‹X› something that may be missing, and ‹i› a small whole number.
# The first row of each kind needs no further expression.
EXPRESSIONS = {
    "i": ("0 | 1 | 1 | 2 | 3", "5 | 8 | 12"),
    "S": (
        r"""name | html | empty | s | user.name | tags[1] | "a b" | ' Mixed case. ' | "é,ß,,x"
        | "a\n" | r"\d" """,
        r"""(‹S› + ‹S›) | (‹S› + ‹N›) | (‹N› + ‹S›) | "<${n}${s}>" | (‹X›!‹S›) | (‹X›!) | ‹B›?then(‹S›, ‹S›)
        | ‹S›?upper_case | ‹S›?lower_case | ‹S›?cap_first | ‹S›?uncap_first | ‹S›?capitalize | ‹S›?trim
        | ‹S›?js_string | ‹S›?json_string | ‹S›?j_string | ‹S›?url("UTF-8") | ‹S›?url_path("UTF-8")
        | ‹S›?left_pad(‹i›) | ‹S›?right_pad(‹i›, "-=") | ‹S›?replace(‹S›, ‹S›) | ‹S›?replace("A", ‹S›, "if")
        | ‹S›?replace(r"(\w)(\W)", "$2$1", "r") | ‹S›?keep_before(‹S›) | ‹S›?keep_after(" ")
        | ‹S›?keep_after_last("[ae]", "r") | ‹S›?keep_before_last(",") | ‹S›?remove_beginning(‹S›)
        | ‹S›?remove_ending("a") | ‹S›?ensure_starts_with("A") | ‹S›?ensure_ends_with(‹S›)
        | ‹S›?chop_linebreak | ‹S›?truncate(‹i›, ".") | ‹S›?truncate_w(‹i› + 4)
        | ‹S›?truncate_c(‹i› + 2, "…") | ‹S›[0..*‹i›] | (‹S› + "abc")[‹i› % 3..] | ‹L›?join(‹S›)
        | ‹M›?join(", ", "none", ".") | (‹L›?first!"-") | (‹L›[‹i›]!"-") | ‹N›?c | ‹N›?string
        | ‹N›?string("0.0#") | ‹N›?string[",000"] | ‹N›?string.currency | ‹N›?string.percent
        | (‹i› + 1)?upper_abc | ‹B›?c | ‹B›?string("y", "n") | ‹D›?string | ‹D›?date?string.long
        | ‹D›?time?string.short | ‹D›?string("EEE d MMM yy, h:mm a") | ‹D›?iso_utc | ‹D›?string.xs | f(‹S›)
        | ‹N›?switch(1, ‹S›, 7, ‹S›, "other") | f(‹S›, ‹N›)""",
    ),
    "N": (
        "n | pi | zero | k | user.age | ‹i› | 0.25 | 1234.5678 | 1000000",
        """(‹N› + ‹N›) | (‹N› - ‹N› * ‹N›) | (‹N› / 3) | (‹N› / (‹i› + 0.5)) | (‹N› % 4) | (-‹N›) | ‹N›?abs
        | ‹N›?round | ‹N›?floor | ‹N›?ceiling | ‹N›?int | ‹N›?c?number | ‹S›?length | ‹S›?index_of(‹S›)
        | ‹L›?size | ‹H›?size | ‹S›?last_index_of("a", ‹i›) | ‹L›?seq_index_of(‹S›) | (‹M›?max!0)
        | (‹M›?min!0) | (nope!‹N›) | ‹M›?chunk(2)?size | ‹S›?matches("[a-e]")?size | "n * 2"?eval""",
    ),
    "B": (
        "yes | no | true | false",
        """(‹N› > ‹N›) | (‹N› lte ‹N›) | (‹N› == ‹N›) | (‹S› = ‹S›) | (‹S› != ‹S›) | (‹B› && ‹B›)
        | (‹B› || ‹B› && ‹B›) | (!‹B›) | (‹X›??) | ‹X›?has_content | ‹L›?has_content | ‹S›?contains(‹S›)
        | ‹S›?starts_with(‹S›) | ‹S›?ends_with("a") | ‹S›?matches("[A-Z].*") | ‹L›?seq_contains(‹S›)
        | (‹D› < ‹D›) | ‹S›?is_string""",
    ),
    "L": (
        "tags | none | []",
        """[‹S›, ‹S›] | (‹L› + ‹L›) | ‹L›?reverse | ‹L›?sort | ‹L›[0..*‹i›] | ‹S›?split(",") | ‹S›?word_list
        | ‹S›?split(r"\\W+", "r") | ‹H›?keys | ‹L›?filter(s -> ‹B›) | ‹M›?map(k -> ‹S›)
        | ‹L›?take_while(s -> ‹B›) | posts?sort_by("year")?map(p -> p.title)""",
    ),
    "M": (
        "nums | (1..3) | (‹i›..<‹i›) | (‹i›..*‹i›)",
        "[‹N›, ‹N›] | (‹M› + ‹M›) | ‹M›?sort | ‹M›?drop_while(k -> ‹B›) | ‹L›?map(s -> ‹N›)",
    ),
    "H": ("user.address | {}", '{"a": ‹S›, "b": ‹S›} | (‹H› + ‹H›)'),
    "D": (
        '"2024-02-29T23:05:09Z"?datetime.iso | "1 Jan 1999"?datetime("d MMM yyyy")',
        "(‹i› * 98765432100)?number_to_datetime",
    ),
    "X": ("nope | nothing | name | user.nick | (user.nope.more) | v", "tags[‹i›] | ‹H›.a"),
}
# In a statement, ‹*› is a body, ‹@› the body of a loop, and ‹_› white space.
STATEMENTS = """
    ${‹S›} | ${‹S›} | ${‹N›} | ${‹D›} | #{‹N›; M2} | word | <p>two words</p> | <#-- note --> | <#--‹_›-->
    | <#assign s = ‹S›> | <#assign k += ‹N›, v = ‹S›/> | <#assign k++> | <#global v = ‹S›> | <#t> | <#lt>
    | <#rt> | <#nt> | <#noparse>‹_›${a}‹_›</#noparse> | <#setting number_format="0.0">
    | <#setting time_zone="Asia/Tokyo"> | <#flush>
"""
BLOCKS = """
    <#if ‹B›>‹*›</#if> | <#if ‹B›>‹*›<#else>‹*›</#if> | <#if‹_› ‹B›>‹*›<#elseif ‹B›>‹*›<#else>‹*›</#if>
    | <#list ‹L› as s>‹@›</#list> | <#list ‹L› as s>‹@›<#sep>‹*›</#list> | <#list ‹H› as s, v>‹@›</#list>
    | <#list ‹L› as s>‹@›<#else>‹*›</#list> | <#list ‹M› as k>‹*›<#sep>‹*›</#sep>‹_›</#list>
    | <#list ‹L›>‹_›(<#items as s>‹@›</#items>)‹_›<#else>‹*›</#list>
    | <#switch ‹i›>‹_›<#case 1>‹*›<#break>‹_›<#case 2>‹*›<#case 0>‹_›<#default>‹*›</#switch>
    | <#assign c>‹*›</#assign>‹_›${c} | <#attempt>‹*›${‹X›}<#recover>‹*›</#attempt>
    | <#compress>‹*›</#compress> | <@compress single_line=true>‹*›</@compress>
    | <#outputformat "XML">‹*›</#outputformat>
    | <#noautoesc><#escape e as e?upper_case>‹*›<#noescape>‹*›</#noescape></#escape></#noautoesc>
"""
IN_LOOP = """
    ${s?index} | ${s?item_parity} | ${s_has_next?c} | <#if ‹B›><#break></#if> | <#if ‹B›><#continue></#if>
"""
IN_MACRO = "<#nested ‹N›> | <#nested k/> | <#local s = ‹S›> | <#if ‹B›>‹_›<#return>‹_›</#if>"
CALLS = """
    <@m ‹S›/> | <@m s=‹S›‹_› k=‹N›/> | <@m ‹S›, ‹N›; k>‹*›</@m> | <@m s=‹S›>‹*›</@>
    | <@lib.m ‹S›>‹*›</@lib.m> | <#include "part.ftl"> | ${lib.s} | <#assign s = ‹S› in lib>
"""
SPACES = ("", "", "", " ", "\n", "\n", "\n", "\n  ", "\n  ", "  \n", "\n\n", "\n\t", "\r\n", " \n \n ")
HEADERS = ("", "", "", "", '<#ftl output_format="HTML">\n', "<#ftl strip_whitespace=false>")
VARIABLES = '<#global s = "start" k = 2>'
FUNCTION = '<#function f a b=1>‹_›<#return a + "/" + b>‹_›</#function>'


def _choices(text):
    return re.split(r"\s+\|\s+", text.strip())


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def case(self):
        header = self.random.choice(HEADERS)
        macro = "<#macro m s k=3>‹*›</#macro>"
        files = {
            "lib.ftl": self.fill(f'{FUNCTION}<#assign s = "lib">‹_›{macro}', 1, _choices(IN_MACRO)),
            "part.ftl": self.fill("‹*›", 1, []),
        }
        parts = [self.fill(FUNCTION, 0, []), self.fill(f"‹_›{macro}‹_›", 2, _choices(IN_MACRO))]
        parts += [self.fill("‹*›", 2, _choices(CALLS)) for _ in range(2)]
        self.random.shuffle(parts)
        start = self.fill(f'‹_›{VARIABLES}‹_›<#import "lib.ftl" as lib>', 0, [])
        return {"dialect": "ftl", "template": header + start + "".join(parts), "files": files, "config": {}}

    def fill(self, pattern, depth, extras):
        """`extras` are the statements that are allowed here and not everywhere."""

        def part(slot):
            if slot[1] == "_":
                return self.random.choice(SPACES)
            if slot[1] in "*@":
                return self.body(depth, extras + _choices(IN_LOOP) * (slot[1] == "@"))
            return self.expression(slot[1], self.random.randrange(4))

        return re.sub("‹(.)›", part, pattern)

    def body(self, depth, extras):
        kinds = [_choices(STATEMENTS), _choices(BLOCKS if depth > 0 else STATEMENTS)]
        kinds += [extras] if extras and depth >= 0 else []
        statements = [self.random.choice(self.random.choice(kinds)) for _ in range(self.random.randrange(4))]
        return self.fill("‹_›" + "".join(f"{each}‹_›" for each in statements), depth - 1, extras)

    def expression(self, kind, depth):
        pattern = self.random.choice(_choices(EXPRESSIONS[kind][depth > 0]))
        return re.sub(
            "‹(.)›", lambda slot: self.expression(slot[1], self.random.randrange(depth or 1)), pattern
        )
