"""The engine against Jinja2, escaping on: 500 rows, each with a macro call, a condition and an inner loop."""

from dataclasses import dataclass
from statistics import median
from time import process_time

from engine import Engine

ROWS = 500
ROUNDS = 21
RENDERS_PER_ROUND = 10
TAGS = ("tools", "garden", "spare parts", "steel", "brass", "on sale", "new")

VELOCITY = """\
#macro(link $url $label)<a href="$url">$label</a>#end
<table>
#foreach($row in $rows)
<tr><td>$foreach.count</td><td>#link($row.url $row.title)</td>
#if($row.stock > 0)
<td>$row.stock in stock</td>
#else
<td>sold out</td>
#end
<td>#foreach($tag in $row.tags)<span>$tag</span>#end</td></tr>
#end
</table>
"""
JINJA = """\
{% macro link(url, label) %}<a href="{{ url }}">{{ label }}</a>{% endmacro %}
<table>
{% for row in rows %}
<tr><td>{{ loop.index }}</td><td>{{ link(row.url, row.title) }}</td>
{% if row.stock > 0 %}
<td>{{ row.stock }} in stock</td>
{% else %}
<td>sold out</td>
{% endif %}
<td>{% for tag in row.tags %}<span>{{ tag }}</span>{% endfor %}</td></tr>
{% endfor %}
</table>
"""


@dataclass
class Row:
    url: str
    title: str
    stock: int
    tags: list[str]


def measure(row_type=dict) -> float:
    """How many times Jinja2's speed the engine has: the median of rounds that time both, in CPU time."""
    from jinja2 import Environment

    rows = [
        row_type(
            url=f"/items/{number}/",
            title=f"Nuts & <bolts> {number}" if number % 2 else f"Item number {number}",
            stock=number % 4,
            tags=[TAGS[(number + step) % len(TAGS)] for step in range(3)],
        )
        for number in range(ROWS)
    ]
    ours = Engine(autoescape=True).from_string(VELOCITY)
    theirs = Environment(autoescape=True, trim_blocks=True, keep_trailing_newline=True).from_string(JINJA)
    context = {"rows": rows}
    if ours.render(context) != theirs.render(context):
        raise AssertionError("the two templates give different output")
    return median(_seconds(theirs, context) / _seconds(ours, context) for _ in range(ROUNDS))


def _seconds(template, context):
    start = process_time()
    for _ in range(RENDERS_PER_ROUND):
        template.render(context)
    return process_time() - start


if __name__ == "__main__":
    print(f"rows as dicts:   {measure():.2f} times Jinja2's speed")
    print(f"rows as objects: {measure(Row):.2f} times Jinja2's speed")
