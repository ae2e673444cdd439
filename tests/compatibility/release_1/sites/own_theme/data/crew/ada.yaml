base: &base {rank: captain}
self:
  <<: *base
  since: 2020-03-05
  version: 1.10
  code: 01234
  active: true
  answer: no
  nothing: ~
