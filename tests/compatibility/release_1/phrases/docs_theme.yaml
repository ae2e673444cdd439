# What each output says, with … for whatever stands between. The overrides print (NAME and NAME).
index.html:
  - (title … The harbour … title) … (content … Start here. … content)
  - (neighbours … /guide/mooring/ … neighbours)
  - (base.vm) … (home.vm)
install/index.html:
  - (head … Installing … https://example.org/logo.svg … head)
  - (styles … /site. … styles)
  - (scripts … .js … scripts)
  - (header … /logo.svg … https://example.com/source … header)
  - Overview … First steps … Tie up … Set up
  - "(toc … #on-your-system … #afterwards … toc)"
  - (tabs … (tab … Linux … Use the package … tab) … (tab … Windows … Run the installer. … tab) … tabs)
  - In a hurry? … Skip this.
  - The logo … A buoy
  - (terms … /tags/setup/ … terms)
  - https://example.com/edit/install.md
  - (neighbours … Tie up … neighbours)
  - (footer … Ada Owner … footer)
  - (page.vm)
own/index.html:
  - (byline … Cy Writer … byline) … (title … Own layout … title)
  - "(toc … #ebb … toc) … (content … Flow … content) … (terms … setup … terms)"
  - (neighbours … neighbours) … (list … list) … (page_list … The harbour … page_list)
guide/index.html: [(page_list … Mooring … Anchoring … page_list) … (section.vm)]
guide/mooring/index.html: [admonition note … Use two lines.]
tags/index.html: [/tags/setup/ … (taxonomy.vm)]
tags/setup/index.html: [(list … Installing … list) … (term.vm)]
404.html: [(404.vm)]
