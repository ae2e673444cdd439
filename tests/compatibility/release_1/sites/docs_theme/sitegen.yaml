title: Harbour manual
base_url: https://example.org/
theme: docs
minify: true
params:
  author: Ada Owner
  logo: logo.svg
  image: logo.svg
  stylesheets: [site.css]
  edit_url: https://example.com/edit/
menus:
  main:
    - {name: Source, url: "https://example.com/source"}
  navigation:
    - Overview: README.md
    - First steps:
        - Tie up: guide/mooring.md
        - Set up: install.md
markdown:
  extensions: [admonition]
