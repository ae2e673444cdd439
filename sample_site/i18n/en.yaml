catalogue: From the catalogue
backlinks: Mentioned in
made_from: This page is made from
