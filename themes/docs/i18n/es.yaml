navigation: Navegación
breadcrumbs: Ubicación actual
edit: Editar esta página
