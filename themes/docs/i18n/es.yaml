navigation: Navegación
breadcrumbs: Ubicación actual
edit: Editar esta página
all_entries: Las {n} entradas
