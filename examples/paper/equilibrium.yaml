# yaml-language-server: $schema=../../dist/scenario.schema.json
# The paper's film at equilibrium: oxygen, energy and layers of cell types
#
# Only the start is of interest. "biofilm paper" also runs it with initial.energyScale: 10.
name: equilibrium
duration: 2 min
initial:
  aging: 1e-7 # above parameters.maturityAging, so every cell is mature
output: { snapshots: [0] }
