# auto against the baselines that take a guide, each with the settings that measured best on other seeds.
title: 20 ms for a planning step
agents: [80, 100, 120]
time_limit: 20ms
guide: learned
against: auto
groups:
  - {map: [amazon, symbotic], solver: auto}
  - {map: amazon, solver: wppl, guide_strength: 0.55, swap: false, anneal: true}
  - {map: symbotic, solver: wppl, swap: false, anneal: true}
  - {map: amazon, solver: pbs}
  - {map: symbotic, solver: pbs, window: 32}
  - {map: [amazon, symbotic], solver: pibt}
  - {map: [amazon, symbotic], solver: whca, seeds: 2}
