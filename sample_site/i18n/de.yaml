catalogue: Aus dem Katalog
backlinks: Erwähnt in
made_from: Diese Seite entsteht aus
