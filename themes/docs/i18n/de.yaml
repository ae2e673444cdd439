navigation: Navigation
breadcrumbs: Aktuelle Position
edit: Diese Seite bearbeiten
