date_format: d MMMM yyyy
skip: Aller au contenu
home: Accueil
menu: Menu
close: Fermer
language: Langue
dark_mode: Mode sombre
feed: Flux

contents: Sur cette page
reading_time: "{n} min de lecture"
updated: "Mis à jour le {date}"
draft: Brouillon
anchor: Lien vers cette section
copy: Copier le code
copied: Copié
note: Remarque
tip: Astuce
important: Important
warning: Avertissement
caution: Attention

related: Pages liées
neighbours: Précédent et suivant
newer: Plus récent
older: Plus ancien
previous: Précédent
next: Suivant
pagination: Pages de cette liste
page_of: "Page {n} sur {total}"
empty: Rien ici pour le moment.
taxonomy_tags: Mots-clés
taxonomy_categories: Catégories

search: Rechercher
search_found: "Pages trouvées : {n}"
search_nothing: Aucun résultat.
search_waiting: En attente de l’index de recherche…
search_more: Plus de résultats

not_found: Page introuvable
not_found_text: Il n’y a rien à cette adresse. La page a peut-être été déplacée, ou le lien contient une erreur.
go_home: Retour à l’accueil
