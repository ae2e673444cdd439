navigation: Navegação
breadcrumbs: Localização atual
edit: Editar esta página
