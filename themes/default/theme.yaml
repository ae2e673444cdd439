name: default
description: A blog set like a ruled notebook, with dates and contents in the margin.

# A site overrides these under `params:` in its sitegen.yaml.
params:
  author: ""        # named in the footer
  image: ""         # shown when a link to a page without its own `image` is shared
  logo: ""          # a file in static/, for the header and the browser's tab
  move_title: false # an h1 that repeats the title, further down a page, moves to the top
  related_pages: 0  # how many pages that share its terms are listed below a page
  stylesheets: []   # files in static/, loaded after the theme's
  title_id: false   # the title gets an id, as the headings of the text do
