<h1>${page.title}, by ${page.author}</h1>
<#include "/partials/rule.ftl">
<@badge text="FreeMarker" kind="strong"/>
<@panel title=page.title>${math.add(1, 2)} ${site.title?upper_case}</@panel>
<@quote "Ada">Slack water.</@quote>
<#list page.ancestors as above>${above.url}<#sep> > </#list>
${(page.before.url)!"first"} ${(page.after.url)!"last"}
${page.content}
