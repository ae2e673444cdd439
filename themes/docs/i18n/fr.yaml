navigation: Navigation
breadcrumbs: Vous êtes ici
edit: Modifier cette page
all_entries: Les {n} entrées
