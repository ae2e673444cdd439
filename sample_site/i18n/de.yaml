catalogue: Aus dem Katalog
backlinks: Erwähnt in
