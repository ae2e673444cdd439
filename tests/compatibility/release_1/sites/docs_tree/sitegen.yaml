# With no `navigation` menu, the tree is the folders.
theme: docs
feeds: false
