# The manual as a site: content/ is a link to docs/. Build it with `make docs`.
title: sitegen
description: A static site generator with Velocity layouts and exact rebuilds, and no JVM.
theme: docs
search: true
