"""A code block as HTML, the same in both flavors."""

import re

from sitegen.content.html.tags import escape

# `rust,ignore`, `js{1,3}`, `ruby:app.rb`, `{r}` and `{.python}` all start with the language.
_LANGUAGE = re.compile(r"[{\s.]*+(?:language-)?(\w[\w+#.-]*+)(?!=)")


def code_block(info: str | None, code: str, highlight: bool = True) -> str:
    """The HTML of a code block. `info` is what follows the opening fence."""
    if code and not code.endswith("\n"):  # The page ends inside the fence.
        code += "\n"
    named = _LANGUAGE.match(info or "")
    if not named:
        return f"<pre><code>{escape(code)}</code></pre>"
    language = named[1].lower()
    shell = f'data-lang="{language}"><code class="language-{language}">'
    if not highlight:
        return f"<pre {shell}{escape(code)}</code></pre>"
    from sitegen.content.markdown.highlighting import highlight_code

    return f'<pre class="highlight" {shell}{highlight_code(language, code)}</code></pre>'
