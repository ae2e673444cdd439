title: Tide & Time
description: Notes from a harbour
base_url: https://example.org/log/
language: en
timezone: Europe/Oslo
theme: harbour
output: public
paginate: 3
taxonomies: [tags, categories, boats]
permalinks:
  posts: /:year/:month/:day/:slug/
  guide/knots: /:section/by-path/:path/:filename/:title/
menus:
  main:
    - name: Guide
      url: /guide/
      weight: 2
      icon: book
      children:
        - {name: Mooring, url: guide/mooring.md}
    - {name: Posts, url: /posts/, weight: 1}
  footer:
    Source: https://example.org/source
params:
  author: Ada
  colours: {sea: green}
  flags: [site]
languages:
  en: {name: British, weight: 1}
  de:
    weight: 2
    title: Ebbe und Flut
    description: Notizen aus dem Hafen
    params: {author: Adele}
    menus:
      main:
        - {name: Ebbe, url: posts/2024-05-17-low-tide.md}
search: false
minify: false
autoescape: true
velocity:
  compat: 2
  parser.space_gobbling: lines
  parser.max_nesting: 100
  parser.max_parts: 100000
  velocimacro.max_depth: 20
  directive.parse.max_depth: 10
  directive.evaluate.max_depth: 20
  runtime.max_call_depth: 100
  runtime.max_range_size: 1000000
  runtime.max_collection_size: 5000000
  runtime.max_string_size: 32000000
  runtime.max_output_size: 64000000
  runtime.max_steps: 10000000
  runtime.max_seconds: 60
plugins: [extras]
markdown:
  flavor: gfm
  highlight: false
  smart_punctuation: true
feeds:
  formats: [atom]
  limit: 2
  sections: true
  terms: true
limits:
  file_size: 1 MB
  nesting: 20
  values: 10000
  alias_values: 1000
