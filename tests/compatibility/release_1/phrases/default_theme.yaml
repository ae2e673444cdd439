# What each output says, with … for whatever stands between. The overrides print (NAME and NAME).
index.html:
  - (head … Slow Water … /blog/card. … /blog/logo.svg … head)
  - (styles … /blog/site. … styles)
  - (scripts … .js … scripts)
  - (header … /blog/logo.svg … All posts … More … All tags … /blog/de/ … header)
  - (content … The front page's own words. … content)
  - (list … (page_list … 2024/05/17 … Low tide … Mud and gulls. … page_list) … /blog/page/2/ … list)
  - (footer … Ada Owner … Imprint … footer)
  - /blog/pagefind/
  - (base.vm) … (home.vm)
posts/tide/index.html:
  - (head … https://example.org/blog/posts/tide/shore. … head)
  - (head … /blog/atom.xml … head)
  - (head … https://example.org/blog/de/posts/tide/ … head)
  - (byline … 2024/05/17 … Bo Writer … Cy Writer … About 1 minutes … 2024/06/01 … byline)
  - (title … Low tide … What the sea leaves. … title)
  - "(toc … #whats-left … #whats-left-1 … #finds … toc)"
  - (content … (figure … wide … The shore … .webp … At noon … figure) … content)
  - (note … Mind the mud … It is deep … note)
  - markdown-alert-tip … Wear boots.
  - highlight … print … shells
  - (terms … /blog/tags/sea/ … terms)
  - (neighbours … /blog/posts/storm/ … neighbours)
  - (page.vm)
posts/storm/index.html:
  - (byline … Bo Writer … byline)
own/index.html:
  - (byline … Cy Writer … byline) … (title … Own layout … title)
  - "(toc … #ebb … toc) … (content … Flow … content) … (terms … sea … terms)"
  - (neighbours … neighbours) … (list … list) … (page_list … Slow Water … page_list)
de/posts/tide/index.html: [Ebbe … Was übrig bleibt]
posts/index.html: [Low tide … (section.vm)]
tags/index.html: [/blog/tags/sea/ … (taxonomy.vm)]
tags/sea/index.html: [Low tide … (term.vm)]
404.html: [Nothing but water. … (404.vm)]
atom.xml: [Low tide … Storm]
pagefind/pagefind.js: [search]
images.txt:
  - "width: 8x4 … .png. height: 4x2 … .gif. cropped: 4x4 … .avif. contain: 4x2 … .jpg."
  - "widths: /blog/posts/tide/shore. … .webp 4w, … .webp 8w"
"**/*.css":
  - "--accent: teal"
  - var(--paper)
  - var(--raised)
  - var(--wash)
  - var(--ink)
  - var(--text)
  - var(--muted)
  - var(--accent)
  - var(--rule)
  - var(--line)
  - var(--body-font)
  - var(--heading-font)
  - var(--mono)
  - var(--text-size)
  - var(--measure)
  - "--serif:"
  - "--display:"
  - "--sans:"
