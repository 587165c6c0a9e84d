# RL-RH-PP as published, on symbotic.
base: paper-amazon
map: symbotic
