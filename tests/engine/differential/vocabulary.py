"""The names, text and settings from which the random templates are made."""


def words(text):
    return text.split()


NAMES = words("a b x d name empty zero n pi yes no nothing missing tags none")
PATHS = words(
    r"""user.name user.nick user.age user.address.city user.address user['Role'] user.get("age") tags[1]
    tags[-1] nums[0] nums[$zero] posts[0].title posts[1] tags.size() name.length() name.toUpperCase()
    missing.a.b() foreach.count foreach.index foreach.hasNext foreach.first foreach.last foreach.parent.index
    foreach.topmost.count velocityCount velocityHasNext tags.empty name.length x.length() a.size() a[0] b.k
    x.title html name.empty user.empty foreach.hasNext() foreach.getCount() foreach.isFirst() l m m.k"""
)
# In these, I stands for an index, S for a string and V for any value.
METHODS = {
    "name html empty": """length() isEmpty() trim() toLowerCase() charAt(I) substring(I) substring(I,I)
        indexOf(S) lastIndexOf(S) contains(S) startsWith(S) endsWith(S) equals(V) equalsIgnoreCase(S)
        compareTo(S) concat(V) replace(S,S) replaceAll(S,S) replaceFirst(S,S) matches(S) split(S).size()
        split(S)[0] repeat(I) hashCode() indexOf(S,I) compareToIgnoreCase(S) isBlank() codePointAt(I)""",
    "tags nums none": """size() isEmpty() get(I) contains(V) indexOf(V) subList(I,I) equals(V) toString()
        containsAll(V) iterator().hasNext() hashCode() lastIndexOf(V)""",
    "l": "add(V) add(I,V) remove(I) remove(S) set(I,V) addAll([V]) clear() size() get(I) removeAll([V])",
    "m user.address": """put(S,V) get(S) containsKey(S) containsValue(V) remove(S) keySet() values()
        entrySet() size() getOrDefault(S,V) putAll({S:V}) isEmpty() putIfAbsent(S,V)""",
    "n pi zero": "intValue() doubleValue() longValue() toString() equals(V) hashCode()",
}
WORDS = ["a, b", "{ }", *words("""text <p> </p> é it's "q" - . / : (x) [0] 50% &amp; !""")]
ODD = words(
    r"""$ $$ $5 $2.50 # #fff #1 #{x} #x() #x($name) &#39; $. $name. $name.. $name-x $name_ $-x $( ${ $! $!{ }
    { | \ \\ \$name \\$name \\\$name \$missing \\$missing \$!missing \\$!missing \${name} \$!{name}
    \$user.name $\!name $\\!name \#if \#end \#else \#set \#foreach \#x \#m \\#x \\#m() \n $$name #$name
    $name$n $name# #endx #elsewhere #iffy #settle #set *# ]]# #[ $tags[0]. $name() $name.length()x ${name}.x
    ${name}[0] @ _ ! #[[$raw]]# #*note*# #**doc*# $name.1 ${name}s $_ $a_b $user.name## #m@x $name@a.b"""
)
OPERATORS = words("== == != < <= > >= && && || eq ne lt ge and or")
SETTINGS = [
    *({"parser.space_gobbling": mode} for mode in ("none", "bc", "structured") for _ in range(3)),
    {"runtime.references.strict": True},
    {"runtime.references.strict.escape": True},
    {"runtime.strict.math": True},
    {"runtime.interpolate.string.literals": False},
    {"directive.if.empty_check": False},
    {"directive.set.null.allowed": True},
    {"directive.foreach.maxloops": 2},
    {"directive.foreach.skip.invalid": False},
    {"velocimacro.arguments.strict": True},
    {"velocimacro.enable_bc_mode": True},
    {"velocimacro.context.localscope": True},
    {"parser.allow_hyphen_in_identifiers": True},
    {"velocimacro.permissions.allow.inline.to.replace.global": True},
    {"velocimacro.permissions.allow.inline.local.scope": True},
    {"velocimacro.permissions.allow.inline": False},
    {f"{scope}.provide.scope.control": True for scope in ("macro", "template", "define", "evaluate", "w")},
]
ONLY_IN_VELOCITY_2 = ("parser.", "directive.if.", "velocimacro.enable_bc_mode")
ONLY_IN_VELOCITY_1 = ("directive.set.null", "velocimacro.context")
