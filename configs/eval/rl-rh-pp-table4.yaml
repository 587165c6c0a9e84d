# Each solver at the fleet and window where the paper found its highest total.
# Read the tasks column. rl-rh-pp-agents and rl-rh-pp-window search for the peaks anew.
title: "RL-RH-PP, Table 4: each solver at the paper's best fleet and window"
untangle: false
groups:
  - {map: amazon, solver: [rl, rhpp], agents: 120, window: 30}
  - {map: amazon, solver: pibt, agents: 140, window: 1, period: 1}
  - {map: amazon, solver: cbs, agents: 40, window: 10, time_limit: 1s, seeds: 4}
  - {map: amazon, solver: pbs, agents: 60, window: 20, time_limit: 1s, seeds: 4}
  - {map: amazon, solver: wppl, agents: 120, window: 30, time_limit: 1s, seeds: 4}
  - {map: symbotic, solver: [rl, rhpp], agents: 100, window: 10}
  - {map: symbotic, solver: pibt, agents: 60, window: 1, period: 1}
  - {map: symbotic, solver: cbs, agents: 40, window: 20, time_limit: 1s, seeds: 4}
  - {map: symbotic, solver: pbs, agents: 80, window: 20, time_limit: 1s, seeds: 4}
  - {map: symbotic, solver: wppl, agents: 120, window: 30, time_limit: 1s, seeds: 4}
against: rl
