navigation: Navigation
breadcrumbs: You are here
edit: Edit this page
