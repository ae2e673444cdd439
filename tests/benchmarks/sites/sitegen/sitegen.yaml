title: Benchmark
base_url: https://example.org/
theme: plain
paginate: 20
taxonomies: [tags]
