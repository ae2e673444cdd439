"""Outlines jetbrick templates, by the runtime functions that their front end lowers to."""

import posixpath
import re

from engine import ir
from engine.analysis.outline import Call, Include, Path, Place, Read, Use
from engine.analysis.visitor import TreeVisitor, constant_text, constant_texts
from engine.languages.jetx.runtime import access, containers, context, functions, tags
from engine.runtime.macros import CallSite

# The functions and tags whose first argument names a file, each with whether the file is a template.
_INCLUDING = {"include": True, "layout": True, "read": False}


class JetbrickVisitor(TreeVisitor):
    """The visitor that outlines a jetbrick template."""

    def recognise(self, node: object, use: Use, place: Place, at: int) -> bool:
        if path := _path_of(node):
            self.scope.reads.append(Read(path, use, self._start_of(node, path[0], at), place))
        elif isinstance(node, ir.Print):
            self.visit(node.value, "needed", place, at)
        elif isinstance(node, ir.Test) or (isinstance(node, ir.Operation) and "=" in node.operator):
            self.visit(tuple(node), "tested", place, at)
        elif isinstance(node, ir.IfPresent):
            self.visit(node.value, "tested", place, at)
            self.visit((node.present, node.absent), use, place, at)
        elif isinstance(node, ir.Loop):
            self.visit((node.items, node.otherwise), "passed", place, at)
            self.scope.binds.add(node.target.name)
            inside = place.binding(node.target.name, path=place.item_of(_path_of(node.items)))
            self.visit(node.body, "passed", inside, at)
        elif isinstance(node, ir.Assign):
            self._assignment(node, place, at)
        elif isinstance(node, ir.Call):
            return self._function(node, place)
        else:
            return False
        return True

    def _assignment(self, node: ir.Assign, place: Place, at: int) -> None:
        if isinstance(node.target, ir.Variable):
            self.outline.assigned.add(node.target.name)
        elif not isinstance(node.value, ir.Local) or _path_of(node.value) != _path_of(node.target):
            self.visit(node.value, "passed", place, at)

    def _function(self, node: ir.Call, place: Place) -> bool:
        function, given = node.function, node.arguments
        sites = (each.value for each in given if isinstance(each, ir.Const))
        if site := next((each for each in sites if isinstance(each, CallSite)), None):
            self._call(node, site, place)
        elif function is context.include:
            self._include(node, given[3:], place, True)
        elif function is context.put:
            self.outline.assigned.update(constant_texts(given[1::2]))
        elif function is access.invoke and constant_text(given[3]) == "asDefault":
            self.visit(given, "tested", place, node.at)
            return True
        elif function is access.invoke and constant_text(given[3]) in ("put", "putAsParents"):
            is_context = isinstance(given[2], ir.Call) and given[2].function is context.Context
            (self.outline.assigned if is_context else self.outline.keys).update(constant_texts(given[4:5]))
        else:
            return False
        self.visit(given, "passed", place, node.at)
        return True

    def _call(self, node: ir.Call, site: CallSite, place: Place) -> None:
        defaults = tags.DEFAULTS if site.has_body else functions.DEFAULTS
        arguments = node.arguments[len(node.arguments) - site.count :]
        if site.name in defaults and site.name in _INCLUDING:
            self._include(node, arguments, place, _INCLUDING[site.name])
        if site.has_body and site.name in defaults:
            self.outline.assigned.update(constant_texts(arguments[:1]), ["bodyContent"])
        else:
            self.scope.calls.append(Call(site, node.at, place, ("super", *defaults)))

    def _include(self, node: ir.Call, given: tuple[ir.Expression, ...], place: Place, parsed: bool) -> None:
        written, names = constant_text(given[0]) if given else None, list[str]()
        if written is not None:
            names = [posixpath.join(posixpath.dirname(self.name), written)]
            names += [] if written.startswith((".", "/")) else [written]
        for parameters in given[1:]:
            if isinstance(parameters, ir.Call) and parameters.function is containers.map_literal:
                entries = parameters.arguments[-1]
                assert isinstance(entries, ir.ListOf)
                place = place.binding(*constant_texts(entries.items[::2]))
        self.scope.includes.append(Include(tuple(names), node.at, place, parsed))

    def _start_of(self, node: object, name: str, at: int) -> int:
        """The offset of a variable.

        A variable has no position of its own: it is the one before its member, or the next.
        """
        text, word = self.outline.source.text, re.compile(rf"(?<![\w.]){re.escape(name)}\b")
        if isinstance(node, ir.Member):
            before = [found.start() for found in word.finditer(text, text.rfind("\n", 0, at) + 1, at)]
            return before[-1] if before else at
        return found.start() if (found := word.search(text, at)) else at


def _path_of(node: object) -> Path:
    if isinstance(node, ir.Local) and not node.name.startswith("@"):
        return (node.name.partition(" ")[0],)  # A declared variable's entry has a number after its name.
    if isinstance(node, ir.Member) and (owner := _path_of(node.target)):
        return (*owner, node.name)
    return ()
