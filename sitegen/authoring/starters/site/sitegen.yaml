title: %title%
description: Notes, written in Markdown.

# Where the site will be published. Feeds, the sitemap and canonical links use it.
base_url: https://example.org/

markdown:
  math: true
  code_options: true

# Keeps the place where a photo was taken out of the published file.
images:
  strip_location: true

menus:
  main:
    - {name: Posts, url: /posts/}
    - {name: About, url: /about/}
