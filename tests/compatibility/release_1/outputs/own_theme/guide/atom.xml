<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en">
<title>Tide &amp; Time: Guide</title>
<subtitle>Notes from a harbour</subtitle>
<link rel="alternate" type="text/html" href="https://example.org/log/guide/"/>
<link rel="self" type="application/atom+xml" href="https://example.org/log/guide/atom.xml"/>
<id>https://example.org/log/guide/</id>
<updated>2023-07-01T00:00:00+02:00</updated>
<author><name>Ada</name></author>
<entry>
<title>Anchoring</title>
<link rel="alternate" type="text/html" href="https://example.org/log/guide/dropping-anchor/"/>
<id>https://example.org/log/guide/dropping-anchor/</id>
<published>2023-07-01T00:00:00+02:00</published>
<updated>2023-07-01T00:00:00+02:00</updated>
<author><name>Ada</name></author>
<content type="html">&lt;p&gt;Let it bite.&lt;/p&gt;
</content>
</entry>
<entry>
<title>Mooring</title>
<link rel="alternate" type="text/html" href="https://example.org/log/guide/mooring/"/>
<id>https://example.org/log/guide/mooring/</id>
<published>2023-06-01T00:00:00+02:00</published>
<updated>2023-06-02T00:00:00+02:00</updated>
<author><name>The harbour master</name></author>
<content type="html">&lt;h2 id=&quot;lines&quot;&gt;Lines&lt;/h2&gt;
</content>
</entry>
</feed>
