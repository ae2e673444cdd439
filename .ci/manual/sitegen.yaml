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
    - Start:
        - Getting started: getting-started.md
        - Velocity in ten minutes: velocity-in-ten-minutes.md
        - Moving a site in: migrating.md
    - Guides:
        - Content: guides/content.md
        - Data: guides/data.md
        - Languages: guides/languages.md
        - Assets, images and search: guides/assets.md
        - AsciiDoc: guides/asciidoc.md
        - Macros: guides/macros.md
        - Writing a theme: guides/themes.md
        - Recipes: guides/recipes.md
        - Previewing: guides/serve.md
        - Checking and explaining: guides/authoring.md
        - Editors: guides/editors.md
        - Plugins: guides/plugins.md
        - Deploying: guides/deploying.md
        - Moving from another generator:
            - Hugo: guides/migrating-hugo.md
            - Jekyll: guides/migrating-jekyll.md
            - MkDocs: guides/migrating-mkdocs.md
            - Zola: guides/migrating-zola.md
            - JBake: guides/migrating-jbake.md
    - Reference:
        - Commands: reference/commands.md
        - Settings: reference/settings.md
        - Front matter: reference/front-matter.md
        - Markdown: reference/markdown.md
        - Templates: reference/templates.md
        - Tools: reference/tools.md
        - Warnings: reference/warnings.md
        - The default theme: reference/default-theme.md
        - The docs theme: reference/docs-theme.md
        - Velocity: reference/velocity.md
        - Differences from Velocity: reference/velocity-differences.md
        - FreeMarker: reference/freemarker.md
        - jetbrick: reference/jetbrick.md
        - Building from Python: reference/python-api.md
        - The template engine: reference/engine.md
        - VelocityTools: reference/velocity-tools.md
        - Limits and guarantees: reference/limits.md
    - How it works:
        - Architecture: architecture.md
        - Performance: performance.md
