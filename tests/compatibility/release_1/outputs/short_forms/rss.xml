<?xml version="1.0" encoding="utf-8"?>
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/">
<channel>
<title>Salt &amp; Pepper</title>
<link>https://example.org/</link>
<description>Salt &amp; Pepper</description>
<language>en</language>
<lastBuildDate>Fri, 17 May 2024 09:00:00 +0530</lastBuildDate>
<atom:link rel="self" type="application/rss+xml" href="https://example.org/rss.xml"/>
<item>
<title>Salt &lt;i&gt;first&lt;/i&gt;</title>
<link>https://example.org/2024/salt/</link>
<guid isPermaLink="true">https://example.org/2024/salt/</guid>
<pubDate>Fri, 17 May 2024 09:00:00 +0530</pubDate>
<description>&lt;h2 id=&quot;from-the-sea&quot;&gt;From the sea&lt;a class=&quot;headerlink&quot; href=&quot;https://example.org/2024/salt/#from-the-sea&quot; title=&quot;Permanent link&quot;&gt;&amp;para;&lt;/a&gt;&lt;/h2&gt;
&lt;p&gt;&lt;abbr title=&quot;Sodium chloride&quot;&gt;NaCl&lt;/abbr&gt; goes with &lt;a class=&quot;wikilink&quot; href=&quot;https://example.com/wiki/Pepper/&quot;&gt;Pepper&lt;/a&gt;.&lt;/p&gt;
</description>
</item>
</channel>
</rss>
