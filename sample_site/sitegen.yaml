title: Slow Curves
description: A notebook of figures that a few lines of code can draw, and of why they look the way they do.
base_url: https://example.org/
language: en
paginate: 4
taxonomies: [tags]

search: true
minify: true
plugins: [plotter]

feeds:
  formats: [atom, rss, json]
  sections: true
  terms: true

# One post asks for Python-Markdown in its front matter; these extensions are for that post.
markdown:
  flavor: gfm
  smart_punctuation: true
  extensions: [admonition, def_list]
  math: true
  code_options: true
  summaries: true

images:
  strip_location: true

# A page's `updated` is the date of its last commit. A copy of this site may have no history, and then goes without.
git: true
warnings:
  missing-history: ignore

# Diagrams need an extra that not every machine can install, so only `--env diagrams` draws them.
environments:
  diagrams:
    markdown: {diagrams: true}

params:
  logo: logo.svg
  related_pages: 3
  image: posts/2025-02-09-harmonograph/harmonograph.jpg

menus:
  main:
    - {name: Notes, url: /posts/}
    - {name: Curves, url: /curves/}
    - {name: Studies, url: /studies/}
    - {name: Colophon, url: /colophon/}
  footer:
    - {name: Start here, url: /start/}
    - {name: Tags, url: /tags/}

languages:
  en: {}
  de:
    title: Langsame Kurven
    description: Ein Notizbuch über Figuren, die ein paar Zeilen Code zeichnen, und warum sie so aussehen.
    menus:
      main:
        - {name: Notizen, url: /de/posts/}
        - {name: Kolophon, url: /de/colophon/}
      footer:
        - {name: Schlagwörter, url: /de/tags/}
