navigation: Navigation
breadcrumbs: Aktuelle Position
edit: Diese Seite bearbeiten
all_entries: Alle {n} Einträge
