<hr class="ftl">
