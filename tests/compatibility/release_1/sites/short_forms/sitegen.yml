# The other ways to write a setting, with a theme and a plugin that are installed.
Title: Salt & Pepper
baseURL: https://example.org/
timezone: "+05:30"
description:
theme: installed
plugins: shout
paginate: false
taxonomies: []
autoescape: off
feeds: [rss, json]
permalinks:
  /: /:year/:slug/
menus:
  - {name: Salt, url: salt.md}
velocity:
  compat: 1.7
markdown:
  extensions:
    - abbr
    - toc:
        permalink: true
    - wikilinks
  extension-configs:
    wikilinks: {base_url: "https://example.com/wiki/"}
