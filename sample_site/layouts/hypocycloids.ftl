<#-- FreeMarker. epicycloids.vm and roses.jetx do the same job with the same plate macro. -->
<#assign main>
<article data-pagefind-body>
  <#include "/partials/title.vm">
<div class="plates">
  <#list page.counts as n>
    <@plate circles=[[n - 1, 1], [1, 1 - n]] caption="${n} cusps"/>
  </#list>
</div>
  <#include "/partials/content.vm">
</article>
</#assign>
<#include "/base.vm">
