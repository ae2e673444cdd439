date_format: d 'de' MMMM 'de' yyyy
skip: Saltar al contenido
home: Inicio
menu: Menú
close: Cerrar
language: Idioma
dark_mode: Modo oscuro
feed: Feed

contents: En esta página
reading_time: "{n} min de lectura"
updated: "Actualizado el {date}"
draft: Borrador
anchor: Enlace a esta sección
copy: Copiar el código
copied: Copiado
note: Nota
tip: Consejo
important: Importante
warning: Advertencia
caution: Precaución

related: Páginas relacionadas
neighbours: Anterior y siguiente
newer: Más reciente
older: Más antiguo
previous: Anterior
next: Siguiente
pagination: Páginas de esta lista
page_of: "Página {n} de {total}"
empty: Todavía no hay nada aquí.
taxonomy_tags: Etiquetas
taxonomy_categories: Categorías

search: Buscar
search_found: "Páginas encontradas: {n}"
search_nothing: No hay resultados.
search_waiting: Esperando el índice de búsqueda…
search_more: Más resultados

not_found: Página no encontrada
not_found_text: No hay nada en esta dirección. Puede que la página se haya movido o que el enlace tenga un error.
go_home: Ir a la página de inicio
