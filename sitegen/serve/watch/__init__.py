"""Watching a site's sources, for `serve` and for `build --watch`, which loads no web server.

`file_events` hears of each file, `changes` gathers them into batches, and `monitor` says when to scan.
"""
