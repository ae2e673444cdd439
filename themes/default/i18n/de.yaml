date_format: d. MMMM yyyy
skip: Zum Inhalt springen
home: Startseite
menu: Menü
close: Schließen
language: Sprache
dark_mode: Dunkles Design
feed: Feed

contents: Auf dieser Seite
reading_time: "{n} Min. Lesezeit"
updated: "Aktualisiert am {date}"
draft: Entwurf
anchor: Link zu diesem Abschnitt
copy: Code kopieren
copied: Kopiert
note: Hinweis
tip: Tipp
important: Wichtig
warning: Warnung
caution: Vorsicht

related: Verwandte Seiten
neighbours: Zurück und weiter
newer: Neuer
older: Älter
previous: Zurück
next: Weiter
pagination: Seiten dieser Liste
page_of: "Seite {n} von {total}"
empty: Hier steht noch nichts.
taxonomy_tags: Schlagwörter
taxonomy_categories: Kategorien

search: Suchen
search_found: "Gefundene Seiten: {n}"
search_nothing: Nichts gefunden.
search_waiting: Warte auf den Suchindex …
search_more: Weitere Treffer

not_found: Seite nicht gefunden
not_found_text: Unter dieser Adresse steht nichts. Vielleicht ist die Seite umgezogen, oder der Link enthält einen Tippfehler.
go_home: Zur Startseite
