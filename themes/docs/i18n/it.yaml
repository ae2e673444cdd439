navigation: Navigazione
breadcrumbs: Posizione attuale
edit: Modifica questa pagina
