name: docs
description: A manual, with a navigation tree, a table of contents and tabs.
extends: default

# A site overrides these, and the default theme's, under `params:` in its sitegen.yaml.
params:
  edit_url: ""   # where content/ can be edited; a page's path within it is appended
  paginate: 0    # a manual's lists are not split into pages
