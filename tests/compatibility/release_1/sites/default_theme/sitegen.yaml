title: Slow Water
base_url: https://example.org/blog/
theme: child
search: true
paginate: 1
languages: [en, de]
params:
  author: Ada Owner
  logo: logo.svg
  image: card.png
  stylesheets: [site.scss]
menus:
  main:
    - {name: All posts, url: /posts/}
    - name: More
      children:
        - {name: All tags, url: /tags/}
  footer:
    - {name: Imprint, url: /own/}
