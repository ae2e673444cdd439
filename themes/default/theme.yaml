name: default
description: A blog set like a ruled notebook, with dates and contents in the margin.

# A site overrides these under `params:` in its sitegen.yaml.
params:
  author: ""        # named in the footer
  image: ""         # shown when a link to a page without its own `image` is shared
  logo: ""          # a file in static/, for the header and the browser's tab
  related_pages: 0  # how many pages that share its terms are listed below a page
  stylesheets: []   # files in static/, loaded after the theme's
