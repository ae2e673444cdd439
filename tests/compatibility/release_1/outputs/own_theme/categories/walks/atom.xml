<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en">
<title>Tide &amp; Time: walks</title>
<subtitle>Notes from a harbour</subtitle>
<link rel="alternate" type="text/html" href="https://example.org/log/categories/walks/"/>
<link rel="self" type="application/atom+xml" href="https://example.org/log/categories/walks/atom.xml"/>
<id>https://example.org/log/categories/walks/</id>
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
<entry>
<title>Fog</title>
<link rel="alternate" type="text/html" href="https://example.org/log/weather/fog.html"/>
<id>https://example.org/log/weather/fog.html</id>
<published>2024-03-05T00:00:00+01:00</published>
<updated>2024-03-06T00:00:00+01:00</updated>
<category term="The sea"/>
<category term="birds"/>
<category term="walks"/>
<content type="html">&lt;h1 id=&quot;fog&quot;&gt;Fog&lt;/h1&gt;
&lt;table&gt;&lt;thead&gt;&lt;tr&gt;&lt;th&gt;Wind&lt;/th&gt;&lt;th style=&quot;text-align: right&quot;&gt;Force&lt;/th&gt;&lt;/tr&gt;&lt;/thead&gt;&lt;tbody&gt;
&lt;tr&gt;&lt;td&gt;West&lt;/td&gt;&lt;td style=&quot;text-align: right&quot;&gt;2&lt;/td&gt;&lt;/tr&gt;
&lt;/tbody&gt;&lt;/table&gt;
&lt;ul&gt;
&lt;li&gt;&lt;input disabled=&quot;&quot; type=&quot;checkbox&quot; checked=&quot;&quot;/&gt;
&lt;del&gt;Sail&lt;/del&gt; at &lt;a href=&quot;https://example.com/&quot;&gt;https://example.com/&lt;/a&gt;&lt;/li&gt;
&lt;/ul&gt;
&lt;blockquote class=&quot;markdown-alert-note&quot;&gt;
&lt;p&gt;Sound the horn.&lt;sup class=&quot;footnote-ref&quot;&gt;&lt;a href=&quot;https://example.org/log/weather/fog.html#fn-1&quot; id=&quot;fnref-1&quot; role=&quot;doc-noteref&quot;&gt;1&lt;/a&gt;&lt;/sup&gt;&lt;/p&gt;
&lt;/blockquote&gt;
&lt;pre data-lang=&quot;python&quot;&gt;&lt;code class=&quot;language-python&quot;&gt;print(&quot;&amp;lt;toot&amp;gt;&quot;)
&lt;/code&gt;&lt;/pre&gt;
&lt;section class=&quot;footnotes&quot;&gt;
&lt;ol&gt;
&lt;li id=&quot;fn-1&quot;&gt;
&lt;p&gt;Twice. &lt;a href=&quot;https://example.org/log/weather/fog.html#fnref-1&quot; class=&quot;footnote-backref&quot; role=&quot;doc-backlink&quot; aria-label=&quot;Back to reference 1&quot;&gt;↩︎&lt;/a&gt;&lt;/p&gt;
&lt;/li&gt;
&lt;/ol&gt;
&lt;/section&gt;
</content>
</entry>
</feed>
