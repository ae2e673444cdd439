title: Benchmark
baseURL: https://example.org/
enableRobotsTXT: true
taxonomies: {tag: tags}
pagination: {pagerSize: 20, disableAliases: true}
outputs: {home: [html, rss], section: [html], taxonomy: [html], term: [html]}
services: {rss: {limit: 20}}
markup: {highlight: {noClasses: false}}
