navigation: Navigation
breadcrumbs: Vous êtes ici
edit: Modifier cette page
