<all>
<data>Tide &amp; Time</data>
<string><i>Tide &amp; Time</i></string>
<once>Tide &amp; Time</once>
<raw><![CDATA[Tide & Time]]></raw>
<length>11</length>
</all>
