skip: Skip to content
home: Home
menu: Menu
close: Close
language: Language
dark_mode: Dark mode
feed: Feed

contents: On this page
reading_time: "{n} min read"
updated: "Updated {date}"
draft: Draft
anchor: Link to this section
copy: Copy the code
copied: Copied
note: Note
tip: Tip
important: Important
warning: Warning
caution: Caution

related: Related pages
neighbours: Previous and next
newer: Newer
older: Older
previous: Previous
next: Next
pagination: Pages of this list
page_of: "Page {n} of {total}"
empty: Nothing here yet.
taxonomy_tags: Tags
taxonomy_categories: Categories

search: Search
search_found: "Pages found: {n}"
search_nothing: Nothing found.
search_waiting: Waiting for the search index…
search_more: More results

not_found: Page not found
not_found_text: There is nothing at this address. The page may have moved, or the link may be mistyped.
go_home: Go to the front page
