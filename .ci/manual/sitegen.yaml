# The manual as a site: content/ is a link to docs/. Build it with `make docs`.
title: sitegen
description: A static site generator with Velocity layouts and exact rebuilds, and no JVM.
theme: docs
search: true
menus:
  navigation:
    - Overview: README.md
    - Getting started: getting-started.md
    - Sites:
        - Content: content.md
        - Markdown: markdown.md
        - AsciiDoc: asciidoc.md
        - Data: data.md
        - Settings: settings.md
        - Languages: languages.md
        - Assets, images and search: assets.md
        - Deploying: deploying.md
    - Commands:
        - All commands: commands.md
        - Warnings: warnings.md
        - Previewing: serve.md
        - Checking and explaining: authoring.md
        - Editors: editors.md
    - Themes:
        - Templates: templates.md
        - Macros: macros.md
        - Tools: tools.md
        - Writing a theme: themes.md
        - The default theme: default-theme.md
        - The docs theme: docs-theme.md
    - Template languages:
        - Velocity: velocity.md
        - Differences from Velocity: velocity-differences.md
        - FreeMarker: freemarker.md
        - jetbrick: jetbrick.md
    - Python:
        - Building from Python: python-api.md
        - The template engine: engine.md
        - VelocityTools: velocity-tools.md
        - Plugins: plugins.md
    - Reference:
        - Limits and guarantees: limits.md
        - Performance: performance.md
        - Architecture: architecture.md
