name: %name%

# What this theme lacks comes from its parent. A file here overrides the parent's file of that name.
extends: default

# Defaults, which a site overrides under `params:` in its sitegen.yaml.
params:
  accent: "light-dark(#0a6b4f, #7fd6b5)"
