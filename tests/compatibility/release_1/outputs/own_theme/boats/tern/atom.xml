<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en">
<title>Tide &amp; Time: Tern</title>
<subtitle>Notes from a harbour</subtitle>
<link rel="alternate" type="text/html" href="https://example.org/log/boats/tern/"/>
<link rel="self" type="application/atom+xml" href="https://example.org/log/boats/tern/atom.xml"/>
<id>https://example.org/log/boats/tern/</id>
<updated>2024-06-01T08:00:00+00:00</updated>
<author><name>Ada</name></author>
<entry>
<title>Low tide: mud &amp; &lt;gulls&gt;</title>
<link rel="alternate" type="text/html" href="https://example.org/log/2024/05/17/low-tide/"/>
<id>https://example.org/log/2024/05/17/low-tide/</id>
<published>2024-05-17T00:00:00+02:00</published>
<updated>2024-06-01T08:00:00+00:00</updated>
<category term="The sea"/>
<category term="birds"/>
<category term="walks"/>
<category term="Tern"/>
<content type="html">&lt;p&gt;The water is &lt;em&gt;out&lt;/em&gt; – “far” out…&lt;/p&gt;
&lt;!--more--&gt;
&lt;h2 id=&quot;whats-left&quot;&gt;What’s left?&lt;/h2&gt;
&lt;p&gt;See &lt;a href=&quot;https://example.org/log/guide/mooring/#lines&quot;&gt;mooring&lt;/a&gt;, &lt;a href=&quot;https://example.org/log/2024/04/02/the-storm/&quot;&gt;the storm&lt;/a&gt;, &lt;a href=&quot;https://example.org/log/guide/&quot;&gt;the guide&lt;/a&gt; and &lt;img src=&quot;https://example.org/log/buoy.svg&quot; alt=&quot;a buoy&quot; loading=&quot;lazy&quot; /&gt;.&lt;/p&gt;
&lt;h3 id=&quot;finds&quot;&gt;Shells&lt;/h3&gt;
&lt;h2 id=&quot;whats-left-1&quot;&gt;What’s left?&lt;/h2&gt;
&lt;p&gt;&lt;b&gt;&lt;span class=&quot;strong&quot;&gt;calm &amp;amp; &amp;quot;dry&amp;quot;&lt;/span&gt;&lt;/b&gt; stays beside $HOME, #hashtag and &lt;code&gt;#badge(&quot;code&quot;)&lt;/code&gt;.&lt;/p&gt;
&lt;div class=&quot;frame&quot;&gt;&lt;section&gt;&lt;b&gt;From Markdown&lt;/b&gt; &lt;p&gt;A &lt;strong&gt;FreeMarker&lt;/strong&gt; macro.&lt;/p&gt;&lt;/section&gt;&lt;/div&gt;
&lt;figure&gt;&lt;blockquote&gt;&lt;p&gt;A &lt;strong&gt;jetbrick&lt;/strong&gt; macro.&lt;/p&gt; (Ada)&lt;/blockquote&gt;&lt;/figure&gt;
</content>
</entry>
</feed>
