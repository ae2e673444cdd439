"""The name of each kind of warning. A name never changes, because sites list them in `warnings`."""

WARNING_NAMES = (
    "alias-collision",
    "ambiguous-header",
    "broken-link",
    "foreign-settings",
    "guessed-encoding",
    "list-collision",
    "missing-layout",
    "parse-depth",
    "sass",
    "skipped-symlink",
    "unfenced-front-matter",
    "unknown-macro",
    "unknown-setting",
    "undefined-reference",
    "unnamed-column",
    "unquoted-text",
    "unread-settings",
    "unreadable-date",
    "unsupported-key",
)
