date_format: d 'de' MMMM 'de' yyyy
skip: Ir para o conteúdo
home: Início
menu: Menu
close: Fechar
language: Idioma
dark_mode: Modo escuro
feed: Feed

contents: Nesta página
reading_time: "{n} min de leitura"
updated: "Atualizado em {date}"
draft: Rascunho
anchor: Link para esta seção
copy: Copiar o código
copied: Copiado
note: Nota
tip: Dica
important: Importante
warning: Aviso
caution: Cuidado

related: Páginas relacionadas
neighbours: Anterior e seguinte
newer: Mais recente
older: Mais antigo
previous: Anterior
next: Seguinte
pagination: Páginas desta lista
page_of: "Página {n} de {total}"
empty: Ainda não há nada aqui.
taxonomy_tags: Etiquetas
taxonomy_categories: Categorias

search: Pesquisar
search_found: "Páginas encontradas: {n}"
search_nothing: Nenhum resultado.
search_waiting: À espera do índice de pesquisa…
search_more: Mais resultados

not_found: Página não encontrada
not_found_text: Não há nada neste endereço. A página pode ter sido movida, ou o link pode estar errado.
go_home: Ir para a página inicial
