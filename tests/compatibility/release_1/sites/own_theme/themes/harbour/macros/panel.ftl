<#-- The parent's panel, in a frame. -->
<#macro panel title><div class="frame"><@super title=title><#nested></@super></div></#macro>
