catalogue: From the catalogue
backlinks: Mentioned in
