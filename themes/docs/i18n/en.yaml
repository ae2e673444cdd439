navigation: Navigation
breadcrumbs: You are here
edit: Edit this page
all_entries: All {n} entries
