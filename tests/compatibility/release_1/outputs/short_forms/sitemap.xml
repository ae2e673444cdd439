<?xml version="1.0" encoding="utf-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
<url><loc>https://example.org/</loc></url>
<url><loc>https://example.org/2024/salt/</loc><lastmod>2024-05-17T09:00:00+05:30</lastmod></url>
<url><loc>https://example.org/de/</loc></url>
<url><loc>https://example.org/de/2024/salt/</loc><lastmod>2024-05-18T00:00:00+05:30</lastmod></url>
</urlset>
