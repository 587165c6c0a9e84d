# What slack costs, and what it saves, as delays grow more frequent.
title: "Throughput under delays, with slack of 0, 1 and 2 steps"
map: amazon
agents: [40, 100]
guide: flow
orders: 1
steps: 400
seeds: 4
delay_steps: 1-2
groups:
  - {robust: 0, delay: 0}
  - {robust: 0, delay: 0.01}
  - {robust: 0, delay: 0.03}
  - {robust: 0, delay: 0.1}
  - {robust: 1, delay: 0}
  - {robust: 1, delay: 0.01}
  - {robust: 1, delay: 0.03}
  - {robust: 1, delay: 0.1}
  - {robust: 2, delay: 0}
  - {robust: 2, delay: 0.01}
  - {robust: 2, delay: 0.03}
  - {robust: 2, delay: 0.1}
