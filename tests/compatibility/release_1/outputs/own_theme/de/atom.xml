<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="de">
<title>Ebbe und Flut</title>
<subtitle>Notizen aus dem Hafen</subtitle>
<link rel="alternate" type="text/html" href="https://example.org/log/de/"/>
<link rel="self" type="application/atom+xml" href="https://example.org/log/de/atom.xml"/>
<id>https://example.org/log/de/</id>
<updated>2024-05-17T00:00:00+02:00</updated>
<author><name>Adele</name></author>
<entry>
<title>Ebbe</title>
<link rel="alternate" type="text/html" href="https://example.org/log/de/2024/05/17/ebbe/"/>
<id>https://example.org/log/de/2024/05/17/ebbe/</id>
<published>2024-05-17T00:00:00+02:00</published>
<updated>2024-05-17T00:00:00+02:00</updated>
<content type="html">&lt;p&gt;Das Wasser ist fort.&lt;/p&gt;
</content>
</entry>
</feed>
