# What the guide, the learning and the search each give. Every row is compared with random orders and no guide.
title: Guides on amazon and symbotic
map: [amazon, symbotic]
agents: [80, 100, 120]
against: rhpp guide=none orders=1
groups:
  - {solver: rhpp, guide: [none, lanes, flow, learned], orders: 1}
  - {solver: rl, guide: learned, orders: [1, 5]}
  - {solver: rhpp, guide: learned, orders: 5}
