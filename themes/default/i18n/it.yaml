date_format: d MMMM yyyy
skip: Vai al contenuto
home: Pagina iniziale
menu: Menu
close: Chiudi
language: Lingua
dark_mode: Tema scuro
feed: Feed

contents: In questa pagina
reading_time: "{n} min di lettura"
updated: "Aggiornamento: {date}"
draft: Bozza
anchor: Link a questa sezione
copy: Copia il codice
copied: Copiato
note: Nota
tip: Suggerimento
important: Importante
warning: Avviso
caution: Attenzione

related: Pagine correlate
neighbours: Precedente e successiva
newer: Più recente
older: Meno recente
previous: Precedente
next: Successiva
pagination: Pagine di questo elenco
page_of: "Pagina {n} di {total}"
empty: Qui non c’è ancora nulla.
taxonomy_tags: Tag
taxonomy_categories: Categorie

search: Cerca
search_found: "Pagine trovate: {n}"
search_nothing: Nessun risultato.
search_waiting: In attesa dell’indice di ricerca…
search_more: Altri risultati

not_found: Pagina non trovata
not_found_text: A questo indirizzo non c’è nulla. La pagina potrebbe essere stata spostata, o il link contiene un errore.
go_home: Vai alla pagina iniziale
