navigation: Navegação
breadcrumbs: Localização atual
edit: Editar esta página
all_entries: Todas as {n} entradas
