<?xml version="1.0" encoding="utf-8"?>
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/">
<channel>
<title>Salt &amp; Pepper</title>
<link>https://example.org/de/</link>
<description>Salt &amp; Pepper</description>
<language>de</language>
<lastBuildDate>Sat, 18 May 2024 00:00:00 +0530</lastBuildDate>
<atom:link rel="self" type="application/rss+xml" href="https://example.org/de/rss.xml"/>
<item>
<title>Salz</title>
<link>https://example.org/de/2024/salt/</link>
<guid isPermaLink="true">https://example.org/de/2024/salt/</guid>
<pubDate>Sat, 18 May 2024 00:00:00 +0530</pubDate>
<description>&lt;p&gt;Aus dem Meer.&lt;/p&gt;
</description>
</item>
</channel>
</rss>
