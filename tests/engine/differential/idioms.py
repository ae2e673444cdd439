"""Makes random templates out of the idioms of Maven archetypes, Confluence macros, AWS mappings and JBake.

In an idiom, @S stands for a string, @N for a number, @L for a list, @V for any value, and @B for more idioms.
"""

import random
import re

SLOTS = {
    "S": ["$name", "$user.name", "$html", "$empty", "$user.address.city", "$pkg", "$path", "$s", "$tags[0]"],
    "N": ["$n", "$zero", "$user.age", "$pi", "$tags.size()", "$i", "2", "10", "100.0", "$nums[0]"],
    "L": ["$tags", "$nums", "$none", "$posts", "$list", "$missing", "[1..3]", "$user.keySet()", "$map"],
    "V": ["$item", "$s", "$i", "$list", "$map", "$missing", "$nothing", "$yes", "$no", "$user.nick", "$n"],
}
START = """\
#set( $symbol_pound = '#' )
#set( $symbol_dollar = '$' )
#set( $symbol_escape = '\\' )
#set($pkg = "com.example.my-app")
#set($path = '/a b/c.tar.gz?x=1&y=2')
#set($s = " Hello, World ")
#set($i = 0)
#set($list = [])
#set($map = {})
"""
IDIOMS = r"""
package ${pkg}; ¶ import ${pkg}.${name}Service; // ${symbol_pound}1 costs ${symbol_dollar}5 ¶
<version>${project.version}</version> ¶ <dir>${symbol_dollar}{basedir}/\${name}/\${other}</dir> ¶
#set($s = $pkg.replace(".", "/")) ¶ #set($s = @S.replaceAll("[^a-zA-Z0-9]+", "-").toLowerCase()) ¶
#set($s = "${name.substring(0,1).toLowerCase()}${name.substring(1)}") ¶ @S.trim().length() ¶
public ${name} get${user.name}() { return this.$name.toLowerCase(); } ¶ @Value("\${app.$name}") ¶
#foreach($part in $pkg.split("\."))$part#if($foreach.hasNext)/#end#end ¶ $pkg.split('-')[1] ¶
$path.substring($path.lastIndexOf('.')) ¶ #set($i = $path.indexOf("?") + 1)$path.substring($i) ¶
$path.replaceAll('(\w)=(\d)', '$2:$1') ¶ @S.replaceAll("\\'","'") ¶ @S.replace('"', '\"') ¶
#!/bin/sh ¶ # a comment in a script, of @S ¶ echo "$1 $@ $# $? $$ $(date) ${HOME} $PATH:$name" ¶
$(CC) -o $@ $< ¶ C:\temp\\$name\\${name}\x ¶ \\server\share ¶ ^[a-z]+$ ¶ -- $Id: a.sql 12 $ ¶
a { color: #fff; background:#00ff00 } #main > .b:hover { width: @N% } ¶ <a href="#top">&#160;</a> ¶
$(function() { $('#menu').hide(); $.get("/$name", {a: @N}); }); ¶ var re = /\d+\$/g, el = $el; ¶
<a href="mailto:$name@example.org?id=$n#$user.age">$!user.nick</a> ¶ Total: $$n or $${pi} or US$ 5 ¶
## @param title:title=Title|type=string ¶ ############ ¶ #** ↵ * Says what it does. ↵ *# ¶ @S## ¶ ${name}## ¶
#set($i = $i + 1) ¶ #set($i = @N * @N / 3) ¶ #set($i = (@N + @N) % 2) ¶ #set( $i = @N - 1 )$i ¶
#set($s = @S + "-" + @N) ¶ #set($s = "$s,@V") ¶ #set($s = @V) ¶ #set($s = "") ¶ #set($s = "line↵next $i") ¶
#set($dummy = $list.add(@V)) ¶ #if($list.add(@N))#end ¶ $!map.put("k$i", @V) ¶ #set($map.last = @S) ¶
#set($map["k"] = [@N, @S]) ¶ $list $map $s $i ¶ #set($map = { ↵  "id" : @N, ↵  "tags" : [ "a", @S ] ↵}) ¶
#set($Integer = 0)#set($i = $Integer.parseInt("42")) ¶ $name.format("%05d|%.2f|%s", $n, $pi, @V) ¶
$pi.intValue() $n.toString().length() $n.doubleValue() ¶ $name.join(", ", $tags) ¶ $tags.subList(0, 2) ¶
"id": "$input.params('id')", "body": $input.json('$.items[0]'), ¶ "v" : "$util.escapeJavaScript(@V)" ¶
$util.qr($map.put("a", @N)) ¶ #set($root = $input.path('$'))$root.size() ¶ "expression": "SET #name = :name" ¶
{ ↵#foreach($key in $user.keySet()) ↵  "$key": "$user.get($key)"#if($foreach.hasNext),#end ↵#end ↵} ¶
#foreach( $entry in $user.entrySet() )↵  #set($s = "$s #$entry.key = :$entry.key")↵  $entry.value↵#end ¶
#foreach($item in @L)↵@B#end ¶ #foreach ($item in @L)↵  <li class="row$velocityCount">$item</li>↵@B#end ¶
#foreach($item in @L)#if($foreach.count > 2)#break#end$item #end ¶ #foreach($k in [@N..1])$k#end ¶
#foreach($post in $posts)↵  #if($post.year != $was)↵  <b>$post.year</b>↵  #end↵#set($was = $post.year)↵#end ¶
#if(@V)↵@B#end ¶ #if (!@V)↵@B#else↵@B#end ¶ #if("$!s" != "")↵@B#end ¶ #if(@S && @S.trim() != '')↵@B#end ¶
#if(@N > @N)↵@B#elseif(@S == "Ada" || @V == @V)↵@B#else↵@B#end ¶ #if($tags.contains("red"))↵@B#end ¶
#if(@N % 2 == 0)even#{else}odd#end ¶ <input value="$!{s}"#if(@V) checked#end> ¶ #if(@S.matches("A.*"))y#end ¶
#if(@V == "true")yes#end ¶ #if(@V == $null)null#end ¶ #if(!$list.isEmpty() and @N ge 1)$list.get(0)#end ¶
#macro(row $label $value)↵  <tr><th>$label</th><td>$!value</td></tr>↵#end↵#row("Name" @S)↵#row('n', @V) ¶
#macro( tree $depth )↵#if($depth > 0)↵#set($less = $depth - 1)↵<$depth>#tree($less)↵#end↵#end↵#tree(3) ¶
#macro(upper $t)$t.toUpperCase()#end#set($s = "#upper(@S)") ¶ #row(@S,↵     @N) ¶ #undefined(@S) ¶
#macro(bump $v)#set($v = $v + 1)#set($result = $v)#end#bump($i)$result $i ¶
#macro(panel $title)↵<div title="$title">↵$!bodyContent↵</div>↵#end↵#@panel(@S)↵@B#end ¶
#define($block)↵@B#end↵$block ¶ #parse("header.vm") ¶ #include("notice.txt") ¶ #link($path "$name's") ¶
#set($code = '#if($yes)$name#end')#evaluate($code) ¶ #evaluate("${symbol_dollar}user.$name") ¶
#[[ ${not.parsed} #if ]]# ¶ #*↵@B*# ¶
"""
FILES = {
    "header.vm": "#set($title = $name)\n#macro(link $to $text)<a href='$to'>$text</a>#end\n<h1>$title</h1>\n",
    "notice.txt": "Copyright $year # all rights\n",
}
_IDIOMS = [idiom.strip().replace("↵", "\n") for idiom in IDIOMS.split("¶") if idiom.strip()]


def realistic_case(seed, legacy):
    random_source = random.Random(seed)

    def lines(depth, most):
        usable = [idiom for idiom in _IDIOMS if depth < 2 or "@B" not in idiom]
        texts = [fill(random_source.choice(usable), depth) for _ in range(random_source.randint(1, most))]
        indent = random_source.choice(("", "  ", "\t")) if depth else ""
        return "".join(indent + text.replace("\n", "\n" + indent) + "\n" for text in texts)

    def fill(idiom, depth):
        def slot(found):
            return lines(depth + 1, 3) if found[1] == "B" else random_source.choice(SLOTS[found[1]])

        return re.sub(r"@([SNLV]\b|B)", slot, idiom)

    template = (START + lines(0, 10)).replace("\n", random_source.choice(("\n", "\n", "\n", "\r\n")))
    modes = ("lines",) if legacy else ("lines", "lines", "lines", "bc", "none", "structured")
    config = {} if (mode := random_source.choice(modes)) == "lines" else {"parser.space_gobbling": mode}
    return {"dialect": "vtl-1.7" if legacy else "vtl", "template": template, "files": FILES, "config": config}
