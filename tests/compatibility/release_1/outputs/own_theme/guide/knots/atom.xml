<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en">
<title>Tide &amp; Time: Knots</title>
<subtitle>Notes from a harbour</subtitle>
<link rel="alternate" type="text/html" href="https://example.org/log/guide/knots/"/>
<link rel="self" type="application/atom+xml" href="https://example.org/log/guide/knots/atom.xml"/>
<id>https://example.org/log/guide/knots/</id>
<updated>2023-05-01T00:00:00+02:00</updated>
<author><name>Ada</name></author>
<entry>
<title>A fixed loop</title>
<link rel="alternate" type="text/html" href="https://example.org/log/guide/by-path/guide/knots/bowline/a-fixed-loop/"/>
<id>https://example.org/log/guide/by-path/guide/knots/bowline/a-fixed-loop/</id>
<published>2023-05-01T00:00:00+02:00</published>
<updated>2023-05-01T00:00:00+02:00</updated>
<author><name>The harbour master</name></author>
<content type="html">&lt;p&gt;It does not slip.&lt;/p&gt;
</content>
</entry>
</feed>
