name: harbour
description: Adds to each kind of file in its parent.
extends: plain
params:
  colours: {sea: blue, sand: yellow}
  flags: [harbour]
