# Each page, with the ids of its headings.
404.html: []
guide/anchoring/index.html: [anchoring]
guide/index.html: [guide]
guide/mooring/index.html: [mooring]
index.html: [the-harbour]
