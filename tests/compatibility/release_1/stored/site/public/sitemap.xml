<?xml version="1.0" encoding="utf-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
<url><loc>/</loc></url>
<url><loc>/changed/</loc></url>
<url><loc>/gone/</loc></url>
<url><loc>/same/</loc></url>
</urlset>
