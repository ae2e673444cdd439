# What each output says, with … for whatever stands between.
index.html: [/guide/ … /guide/mooring/ … /guide/anchoring/]
guide/mooring/index.html: [/guide/ prev … /guide/anchoring/ next]
