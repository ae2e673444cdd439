{"site": ${esc.json(site.title)}, "berths": ${esc.json(site.data.port.berths)}}
