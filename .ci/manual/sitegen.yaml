# The manual as a site: content/ is a link to docs/. Build it with `make docs`.
title: sitegen
description: A static site generator with Velocity layouts and exact rebuilds, and no JVM.
theme: docs
search: true
markdown:
  code_options: true
menus:
  navigation:
    - Overview: README.md
    - Getting started: getting-started.md
    - Sites:
        - Content: guides/content.md
        - Markdown: reference/markdown.md
        - AsciiDoc: guides/asciidoc.md
        - Data: guides/data.md
        - Settings: reference/settings.md
        - Languages: guides/languages.md
        - Assets, images and search: guides/assets.md
        - Deploying: guides/deploying.md
    - Commands:
        - All commands: reference/commands.md
        - Warnings: reference/warnings.md
        - Previewing: guides/serve.md
        - Checking and explaining: guides/authoring.md
        - Editors: guides/editors.md
    - Themes:
        - Templates: reference/templates.md
        - Macros: guides/macros.md
        - Tools: reference/tools.md
        - Writing a theme: guides/themes.md
        - The default theme: reference/default-theme.md
        - The docs theme: reference/docs-theme.md
    - Template languages:
        - Velocity: reference/velocity.md
        - Differences from Velocity: reference/velocity-differences.md
        - FreeMarker: reference/freemarker.md
        - jetbrick: reference/jetbrick.md
    - Python:
        - Building from Python: reference/python-api.md
        - The template engine: reference/engine.md
        - VelocityTools: reference/velocity-tools.md
        - Plugins: guides/plugins.md
    - Reference:
        - Limits and guarantees: reference/limits.md
        - Performance: performance.md
        - Architecture: architecture.md
