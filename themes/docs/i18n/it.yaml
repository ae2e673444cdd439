navigation: Navigazione
breadcrumbs: Posizione attuale
edit: Modifica questa pagina
all_entries: Tutte le {n} voci
