# yaml-language-server: $schema=../../dist/scenario.schema.json
# The layers of cell types, with noise in volume and energy
name: equilibrium with noise
duration: 2 min
initial:
  aging: 1e-7 # above parameters.maturityAging, so every cell is mature
  volume: [0.45, 0.6] # the paper's range
  energyNoise: 0.3 # our choice: the paper gives no size
output: { snapshots: [0] }
